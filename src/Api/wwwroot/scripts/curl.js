const forShell = word => /^[\w=@.,:/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

// Inside -F, curl gives meaning to ; , and " in a file name, and to a leading @ or < in text.
function flag([name, value]) {
  if (value instanceof File) {
    const path = /^[\w.-]+$/.test(value.name) ? value.name : `"${value.name.replace(/["\\]/g, '\\$&')}"`;
    return `-F ${forShell(`${name}=@${path}`)}`;
  }
  return `${/^[\w.-]+$/.test(value) ? '-F' : '--form-string'} ${forShell(`${name}=${value}`)}`;
}

export function curlLine(method, fields, format, needsKey) {
  return [
    `curl -f ${forShell(new URL(`v1/jobs/${method}`, location.href).href)}`,
    ...needsKey ? ['-H "Authorization: Bearer $LIKEWISE_KEY"'] : [],
    ...fields.map(flag),
    `-H 'Accept: application/octet-stream' -o result.${format.split('-')[0]}`,
  ].join(' \\\n  ');
}
