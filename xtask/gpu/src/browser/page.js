// @ts-check
// Runs the caller's script and logs its outcome, which is all that leaves the page.

/** @param {string} body */
async function evaluate(body) {
  const AsyncFunction = /** @type {FunctionConstructor} */ (evaluate.constructor);
  /** @type {{ value: string } | { error: string }} */
  let reply;
  try {
    const value = await AsyncFunction(body)();
    reply = typeof value === 'string' ? { value } : { error: `it returned ${typeof value}` };
  } catch (error) {
    reply = { error: String(error) };
  }
  console.log(`sameshade-reply:${JSON.stringify(reply)}`);
}
