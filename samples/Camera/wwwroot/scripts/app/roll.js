import { button, make, showDialog } from '../dom.js';
import { Shelf } from './shelf.js';

/** Local time, as in likewise-2027-01-31-184502.jpg. @param {File} file */
function named(file) {
  const time = new Date().toLocaleString('sv').replace(' ', '-').replaceAll(':', '');
  return new File([file], file.name.replace(/^\w+/, `likewise-${time}`), { type: file.type });
}

/** @param {File} file @param {Partial<HTMLVideoElement>} playing */
function mediaOf(file, playing) {
  const src = URL.createObjectURL(file);
  return file.type.startsWith('video/') ? make('video', { src, playsInline: true, ...playing }) : make('img', { src, alt: file.name });
}

/** @param {Element} holder @param {HTMLImageElement | HTMLVideoElement} [media] */
function replaceMedia(holder, media) {
  for (const old of holder.children) URL.revokeObjectURL(old.getAttribute('src') ?? '');
  holder.replaceChildren(...media ? [media] : []);
}

/** @param {string} href @param {string} name */
const save = (href, name) => make('a', { href, download: name }).click();

/** The photos and clips that have been taken. They stay on the device until they are deleted. */
export class Roll {
  element = make('button', { type: 'button', className: 'roll', ariaLabel: 'Your photos and clips', onclick: () => this.#browse() });
  #shelf = new Shelf('shots');
  #listener;

  /** @param {{ tell(message: string): void, cover(isCovered: boolean): void }} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  /** @param {File} shot */
  async add(shot) {
    const file = named(shot);
    try {
      await this.#shelf.add(file);
    } catch {
      save(URL.createObjectURL(file), file.name);
      this.#listener.tell('The app has no room to keep it, so it was saved as a download.');
    }
    await this.showNewest();
  }

  async showNewest() {
    const newest = (await this.#shelf.addresses()).at(-1);
    replaceMedia(this.element, newest ? mediaOf(await this.#shelf.read(newest), { muted: true, currentTime: 0.1 }) : undefined);
    this.element.disabled = !newest;
  }

  async #browse() {
    const holder = make('div', 'shot');
    this.element.disabled = true;
    this.#listener.cover(true);
    const addresses = (await this.#shelf.addresses()).reverse();
    await showDialog('Your photos and clips', 'viewer', close => {
      const [steps, actions] = [make('div', 'steps'), make('div', 'actions')];
      /** @param {number} index */
      const show = async index => {
        const address = addresses[index];
        if (!address) return close();
        const file = await this.#shelf.read(address), media = mediaOf(file, { controls: true, autoplay: true, loop: true });
        const remove = async () => {
          if (!confirm('Delete it from this device?')) return;
          await this.#shelf.remove(address);
          addresses.splice(index, 1);
          await show(Math.min(index, addresses.length - 1));
        };
        const newer = button('Newer', () => show(index - 1), { icon: 'back', kind: 'quiet bare' });
        const older = button('Older', () => show(index + 1), { icon: 'forward', kind: 'quiet bare' });
        // Closing the sheet rejects, and is no fault.
        const share = button('Share', () => navigator.share({ files: [file] }).catch(() => {}), { icon: 'upload' });
        [newer.disabled, older.disabled] = [index === 0, index === addresses.length - 1];
        share.hidden = !navigator.canShare?.({ files: [file] });
        replaceMedia(holder, media);
        steps.replaceChildren(newer, `${index + 1} of ${addresses.length}`, older);
        actions.replaceChildren(button('Delete', remove, { icon: 'trash' }), share,
          button('Save', () => save(media.src, file.name), { icon: 'download', kind: 'primary' }));
      };
      show(0);
      return [holder, steps, actions];
    });
    replaceMedia(holder);
    this.#listener.cover(false);
    await this.showNewest();
    this.element.focus();
  }
}
