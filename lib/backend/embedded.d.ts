/** prebuilds/wasm32/nonzeros.js: the WebAssembly module, deflated and in base 64. */
declare module "nonzeros:embedded" {
  const embedded: string;
  export default embedded;
}

/** prebuilds/wasm32/nonzeros.wasm, as workerd imports it. */
declare module "nonzeros:compiled" {
  const compiled: WebAssembly.Module;
  export default compiled;
}
