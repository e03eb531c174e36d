// @ts-check
// Moving through the steps: by hand, by a presenter's keys, or by the clock.

/** @import { Moment, Timing } from "./types.js" */
/** @import { Player } from "./player.js" */

import { isCalm } from "../dom.js";

const LEAP = { travel: 0, move: 500, rest: 0 }; // to any step but the next

export class Playback {
  speed = 1;
  isPlaying = false;
  timer = 0;

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
  }

  /**
   * Return a step's timing at the chosen speed. Panels keep in time, so each stage takes as long as any panel needs.
   * @param {number} step
   * @returns {Timing}
   */
  timing(step, timings = this.player.scene.panels.map(({ steps }) => steps[step].timing)) {
    /** @param {keyof Timing} stage */
    const longest = (stage) => Math.max(...timings.map((timing) => timing[stage])) / this.speed;
    return { travel: longest("travel"), move: longest("move"), rest: longest("rest") };
  }

  /** @param {number} wanted */
  go(wanted) {
    const { player } = this;
    const step = Math.min(Math.max(wanted, 0), player.last);
    const timing = step === player.step + 1 ? this.timing(step) : this.timing(step, [LEAP]);
    player.step = step;
    player.quiz.isAsking = false;
    player.quiz.forgetAfter(step);
    player.selection.isExplaining = false;
    player.showStep(isCalm() ? null : timing);
  }

  /** @param {number} step */
  jump(step) {
    this.pause();
    this.go(step);
  }

  previous() {
    this.jump(this.player.step - (this.player.quiz.isAsking ? 0 : 1));
  }

  next() {
    this.pause();
    this.advance();
  }

  advance() {
    if (!this.player.quiz.intervene()) this.go(this.player.step + 1);
  }

  /**
   * Do what one of a presenter's two keys asks for. Return false if there is no step left in that direction.
   * @param {number} direction 1 or −1.
   */
  turn(direction) {
    const { atEnd, step, last, quiz, scene } = this.player;
    if (direction > 0 ? atEnd : !step && !quiz.isAsking) return false;
    if (direction > 0 && quiz.isAsking) quiz.showAnswer();
    else if (!scene.map) direction > 0 ? this.next() : this.previous();
    // A real protein has many levels, so a press plays them, and the next skips to the end.
    else if (direction < 0) this.jump(0);
    else if (this.isPlaying) this.jump(last);
    else this.play();
    return true;
  }

  toggle() {
    if (this.isPlaying) this.pause();
    else this.play();
  }

  play() {
    const { player } = this;
    if (player.quiz.isAsking) return player.quiz.focus();
    this.isPlaying = true;
    if (player.atEnd) this.go(0);
    else this.advance();
    if (player.atEnd) this.pause();
    if (!this.isPlaying) return;
    const { travel, move, rest } = this.timing(player.step);
    this.timer = setTimeout(() => this.play(), travel + move + rest);
  }

  pause() {
    clearTimeout(this.timer);
    this.isPlaying = false;
    this.player.toolbar.show();
  }
}

/**
 * Return the step of another timeline that has the same moment, or else the one that takes in its level.
 * @type {(moment: Moment, moments: Moment[]) => number}
 */
export function sameStep({ key, phase, levels }, moments) {
  const exact = moments.findIndex((other) => other.key === key);
  /** @param {Moment} other */
  const holds = ({ phase: its, levels: span }) =>
    its === phase && levels && span && span.first <= levels.first && levels.first <= span.last;
  return exact >= 0 ? exact : Math.max(moments.findIndex(holds), 0);
}
