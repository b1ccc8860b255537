// What the working thread and the thread that draws its progress bar share.

/** The bar goes from waiting to drawing, and the work ends it. Only a bar that was drawn has to be cleared. */
export const WAITING = 0;
export const DRAWING = 1;
export const ENDED = 2;
export const CLEARED = 3;

export interface ProgressData {
  readonly label: string;
  readonly columns: number;
  /** The control block of the work. */
  readonly control: Int32Array;
  /** One element. */
  readonly state: Int32Array;
}
