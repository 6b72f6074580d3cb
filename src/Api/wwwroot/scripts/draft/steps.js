import { blank } from './state.js';

/** @typedef {import('./state.js').State} State */

const mostSteps = 500;
const gestureMilliseconds = 1000;

/** The states that undo and redo move between. */
export class Steps {
  #gesture = { name: '', at: 0 };

  /** @param {State[]} states Oldest first. @param {number} at The present one's index. */
  constructor(states = [blank], at = 0) {
    this.states = states;
    this.at = at;
  }

  get present() {
    return this.states[this.at] ?? blank;
  }

  /** @param {State} state @param {string} gesture Steps of one name that follow closely are one step. */
  add(state, gesture) {
    const goesOn = gesture && gesture === this.#gesture.name && performance.now() - this.#gesture.at < gestureMilliseconds;
    this.states = [...this.states.slice(0, goesOn ? this.at : this.at + 1), state].slice(-mostSteps);
    this.at = this.states.length - 1;
    this.#gesture = { name: gesture, at: performance.now() };
  }

  /** @param {State} state */
  amend(state) {
    this.states[this.at] = state;
  }

  /** @param {-1 | 1} way */
  canMove(way) {
    return this.at + way in this.states;
  }

  /** @param {-1 | 1} way */
  move(way) {
    this.at += way;
    this.#gesture.name = '';
  }
}
