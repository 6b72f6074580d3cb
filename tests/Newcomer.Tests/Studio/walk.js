// Uses a screen's controls at random, and reports what the service answers. Every file suits its field.

// No rule says that a setting in its range makes a picture too small or too large, finds nothing in it, or must be odd.
const isOfContent = /\bpixels\b|megapixels|the limit is|no outline at this size|shows no glyph|nobody|\bodd\b/;

window.walk = async (method, seed, rounds) => {
  let state = seed;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const pick = list => list[Math.floor(random() * list.length)];
  const pause = () => new Promise(resume => setTimeout(resume, 10));
  const [steps, refusals] = [[], []];
  let [accepted, unanswered] = [0, 0];

  // Each request is checked to the end although the page drops it, and its job is never worked on.
  const send = window.realFetch ??= fetch;
  window.fetch = async (url, options) => {
    if (options?.method !== 'POST' || !/^v1\/(styles|jobs\/(?!suggest-keys)[\w-]+\?)/.test(url)) return send(url, options);
    unanswered++;
    const isJob = url.includes('jobs');
    const headers = { Authorization: options.headers.Authorization };
    const answer = await send(
      url.replace('keep=false', ''), { ...options, signal: null, headers: { ...headers, 'Cancel-After': '0.001' } });
    const { id, detail } = await answer.clone().json();
    const fields = [...options.body].map(([name, value]) => `${name}=${value.name ?? value}`).join(' ');
    if (!answer.ok && !isOfContent.test(detail)) refusals.push(`${detail} | ${fields} | after ${steps.slice(-6).join(', ')}`);
    if (answer.ok && isJob) accepted++;
    if (answer.ok && isJob) await send(`v1/jobs/${id}`, { method: 'DELETE', headers });
    unanswered--;
    return answer.ok && isJob ? Response.json({ detail: 'Only checked.' }, { status: 409 }) : answer;
  };

  const files = {
    'appearance': { source: ['appearance/winter.jpg'], style: ['appearance/summer.jpg'], target: ['appearance/farm.jpg'],
      sourceMask: ['guided/source.png'], targetMask: ['guided/target.png'] },
    'artistic': { style: ['artistic/painting.jpg'], target: ['appearance/farm.jpg', 'video/balloon.mp4'] },
    'dynamic-text': { source: ['dynamic-text/source.png'], style: ['dynamic-text/style.mp4'], target: ['dynamic-text/target.png'],
      background: ['appearance/farm.jpg'] },
    'guided': { source: ['guided/source.png'], style: ['guided/style.png'], target: ['guided/target.png'] },
    'portrait': { style: ['portrait/style.jpg'], styleLandmarks: ['portrait/styleLandmarks.txt'],
      target: ['portrait/target.jpg', 'video/balloon.mp4'], targetLandmarks: ['portrait/targetLandmarks.txt'] },
    'text': { source: ['text/source.png'], style: ['text/style.png'], target: ['text/target.png'] },
    'video': { style: ['video/key000.jpg', 'video/key047.jpg'], target: ['video/balloon.mp4'] },
  }[method];

  // The screen and the camera are not left, and no sample has its glyph in its alpha.
  const isUsable = control => !control.matches(':disabled, [hidden], [hidden] *, .caption, .opener, [type=radio]:checked')
    && (control.type !== 'file' || files[control.name]) && !/^(Copy|Retouch)/.test(control.ariaLabel ?? '')
    && !['camera', 'text', 'dynamic-text', 'alpha'].includes(control.value);
  const controls = (selector, within = '.panel') => [...document.querySelectorAll(`${within} :is(${selector})`)].filter(isUsable);
  const tell = control => ['input', 'change'].forEach(type => control.dispatchEvent(new Event(type, { bubbles: true })));

  async function use(control) {
    if (!control) return;
    if (control.type === 'file') {
      const [path, chosen] = [pick(files[control.name]), new DataTransfer()];
      const blob = await (await fetch(`samples/${path}`)).blob();
      chosen.items.add(new File([blob], path.split('/')[1], { type: blob.type }));
      control.files = chosen.files;
    } else if (control.matches('select')) {
      control.value = pick([...control.options].filter(option => !option.disabled)).value;
    } else if (control.type === 'range') {
      control.value = pick([0, 0.3, 0.4, 0.5]) * control.max;
    } else if (control.matches('textarea')) {
      control.value = pick(['', ' ', 'Hi', 'a\nb']);
    } else if (control.type === 'text') {
      control.value = control.name === 'fontFamily' ? 'Inter' : pick(['', '0', '2', '9', '9', '1 2', '0,5', '-1', '70']);
    }
    steps.push(`${control.closest('fieldset')?.dataset.fields ?? ''}:${control.ariaLabel ?? ''}=${control.value}`);
    if (control.matches('button, [type=radio], [type=checkbox]')) control.click();
    else tell(control);
    await pause();
  }

  const kinds = ['radio', 'radio', 'checkbox', 'file', 'range', 'text'].map(type => `[type=${type}]`).concat('select, textarea', 'button');
  const actions = () => controls('[aria-label=Keep], [aria-label=Run]', '.bar');
  for (let round = 0; round < rounds || (accepted < rounds && round < 20 * rounds); round++) {
    for (let step = 0; step < 6; step++) await use(pick(controls(pick(kinds))));

    // It does as the notes say, or most rounds would end at a button that is disabled.
    for (let tries = 0; tries < 12 && actions()[0]?.ariaDisabled === 'true'; tries++) {
      while ([...document.querySelectorAll('.notes .need')].some(need => need.textContent.startsWith('Reading'))) await pause();
      await use(pick(controls('input, textarea, .keys button', 'fieldset:has(> .notes > :is(.need, .error))')));
    }
    actions()[0]?.click();
    while (unanswered || document.querySelector('.screen[aria-busy=true] .bar [aria-disabled=true]')) await pause();
  }
  window.fetch = send;
  return { accepted, refusals };
};
