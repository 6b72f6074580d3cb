import { key } from './api.js';

/** @param {string} word */
const forShell = word => /^[\w=@.,:/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** Inside -F, curl gives meaning to ; , and " in a file name, and to a leading @ or < in text. @param {Field} field */
function flag([name, value]) {
  if (value instanceof File) {
    const path = /^[\w.-]+$/.test(value.name) ? value.name : `"${value.name.replace(/["\\]/g, '\\$&')}"`;
    return `-F ${forShell(`${name}=@${path}`)}`;
  }
  return `${/^[\w.-]+$/.test(value) ? '-F' : '--form-string'} ${forShell(`${name}=${value}`)}`;
}

/** The service names the result, since only it knows the format that suits the inputs. @param {string} method @param {Field[]} fields */
export const curlLine = (method, fields) => [
  `curl -f ${forShell(new URL(`v1/jobs/${method}`, location.href).href)}`,
  ...key.get() ? ['-H "Authorization: Bearer $LIKEWISE_KEY"'] : [],
  ...fields.map(flag),
  "-H 'Accept: application/octet-stream' -OJ",
].join(' \\\n  ');
