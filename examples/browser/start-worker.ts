/** Both panels start the same script, so that the page downloads the library once. */
export function startWorker<Reply>(onReply: (reply: Reply) => void, onFailure: (message: string) => void): Worker {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }: MessageEvent<Reply>) => onReply(data);
  worker.onerror = ({ message }) => onFailure(message ?? "The worker did not start");
  return worker;
}
