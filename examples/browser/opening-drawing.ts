// What the plate shows at first: a hot spot in an open chamber, a baffle before it, and spots around them.
import { type Brush, blankDrawing, type Drawing, type Point, paint } from "./drawing.js";

const WALL: Brush = { material: "wall", radius: 1.6 };

/** The angles are in degrees, clockwise from the right. */
function paintArc(drawing: Drawing, [x, y]: Point, radius: number, start: number, end: number): void {
  const pointAt = (degrees: number): Point => {
    const angle = (degrees * Math.PI) / 180;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  };
  for (let degrees = start; degrees < end; degrees += 5) paint(drawing, WALL, pointAt(degrees), pointAt(degrees + 5));
}

export function openingDrawing(): Drawing {
  const drawing = blankDrawing(128, 96);

  paint(drawing, { material: "hot", radius: 6.8 }, [40, 48]);
  paintArc(drawing, [38, 48], 21.7, 60, 300);
  paintArc(drawing, [38, 48], 47.7, -25, 25);

  paint(drawing, { material: "cold", radius: 4.8 }, [110, 22]);
  paint(drawing, { material: "cold", radius: 4.8 }, [104, 74]);
  paint(drawing, { material: "hot", radius: 3.5 }, [121, 50]);
  paint(drawing, { material: "cold", radius: 3.5 }, [11, 84]);
  return drawing;
}
