// The body of an async function: squares a uniform in a fragment shader.
const gl = new OffscreenCanvas(1, 1).getContext('webgl2');
const program = gl.createProgram();
for (const [kind, source] of [
  [gl.VERTEX_SHADER, 'void main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 1.0; }'],
  [gl.FRAGMENT_SHADER, 'uniform highp float x; out highp vec4 c; void main() { c = vec4(x * x / 255.0); }'],
]) {
  const shader = gl.createShader(kind);
  gl.shaderSource(shader, `#version 300 es\n${source}`);
  gl.compileShader(shader);
  gl.attachShader(program, shader);
}
gl.linkProgram(program);
gl.useProgram(program);
gl.uniform1f(gl.getUniformLocation(program, 'x'), 7);
gl.drawArrays(gl.POINTS, 0, 1);
const pixel = new Uint8Array(4);
gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
return String(pixel[0]);
