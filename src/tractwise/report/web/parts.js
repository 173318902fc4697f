// The report's data, unpacked a part at a time.
const hasPart = (name) => Boolean($(`${name}-part`));

function bytesOf(name) {
  const text = atob($(`${name}-part`).textContent);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

const parts = new Map();
function part(name) {
  if (!parts.has(name)) {
    parts.set(name, new Response(new Blob([bytesOf(name)]).stream().pipeThrough(new DecompressionStream("gzip"))).json());
  }
  return parts.get(name);
}

const study = await part("study");
