const keyName = 'likewise-key';

export const key = {
  get: () => sessionStorage.getItem(keyName) ?? '',
  set: value => sessionStorage.setItem(keyName, value.trim()),
};

export const hasEnded = job => job.status !== 'queued' && job.status !== 'running';

/** Throws an error that carries the problem's status and field. */
export async function request(path, { headers = {}, ...options } = {}) {
  const response = await fetch(path, { ...options, headers: key.get() ? { ...headers, Authorization: `Bearer ${key.get()}` } : headers });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw Object.assign(new Error(problem.detail ?? `The service answered ${response.status}.`), { status: response.status, field: problem.field });
}

export const json = async (path, options) => (await request(path, options)).json();

/** Fields are pairs of a name and a file or text, in order. */
export function submit(method, fields) {
  const body = new FormData();
  for (const [name, value] of fields) body.append(name, value);
  return json(`v1/jobs/${method}`, { method: 'POST', body: fields.length ? body : new URLSearchParams() });
}

export const output = async (job, name) => (await request(`v1/jobs/${job.id}/outputs/${encodeURIComponent(name)}`)).blob();

/** Reports each state of a job, and returns the last. EventSource cannot send a key, so the stream is read by hand. */
export async function follow(job, report, signal) {
  while (!hasEnded(job)) {
    const stream = (await request(`v1/jobs/${job.id}/events`, { signal })).body.pipeThrough(new TextDecoderStream()).getReader();
    for (let text = '', chunk; !(chunk = await stream.read()).done;) {
      const lines = (text + chunk.value).split('\n');
      text = lines.pop();
      for (const line of lines.filter(line => line.startsWith('data:'))) report(job = JSON.parse(line.slice(5)));
    }
    if (!hasEnded(job)) await new Promise(resume => setTimeout(resume, 1000));
  }
  return job;
}

/** The fields of a method's bundled sample. */
export async function sample(method) {
  const { files, values } = await json(`samples/${method}/sample.json`);
  const load = async ([field, name]) => {
    const blob = await (await request(`samples/${method}/${name}`)).blob();
    return [field, new File([blob], name, { type: blob.type })];
  };
  return [...await Promise.all(files.map(load)), ...values];
}
