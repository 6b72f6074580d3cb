// The page's address is `#METHOD`, `#METHOD/JOB` or `#history`.

/** What the page shows. The browser changes its address a moment before it says so. */
let taken = '';

/** A job is opened only when its link is followed. Back and a reload come to the same address, and must leave the work as it is. */
export function takeAddress() {
  const [wanted = '', jobId] = (taken = location.hash).slice(1).split('/');
  return { wanted, jobId: history.state?.isSeen ? undefined : jobId };
}

/** Makes the address follow the screen, with no step for Back. @param {string} address */
export function setAddress(address) {
  const isSet = address === taken && history.state?.isSeen;
  if (location.hash === taken && !isSet) history.replaceState({ isSeen: true }, '', taken = address);
}
