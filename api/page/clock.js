// A schedule's times. They are held as minutes since 1970, and all shown in one time zone.

export const HOUR = 60;
export const DAY = 24 * HOUR;
const MINUTE_MS = 60000;
const dates = new Intl.DateTimeFormat("en-GB",
  { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" });

/** @param {string} time In ISO 8601. */
export function zoneOf(time) {
  return /(Z|[+-]\d\d:\d\d)$/.exec(time)?.[0] ?? "";
}

/** @param {string} time */
export function minutesOf(time) {
  return Date.parse(zoneOf(time) ? time : `${time}Z`) / MINUTE_MS;
}

/** @param {number} minutes */
export function hours(minutes) {
  const whole = Math.round(minutes);
  return `${Math.floor(whole / HOUR)}:${String(whole % HOUR).padStart(2, "0")}`;
}

export class Clock {
  /** @param {string} zone Such as "-05:00" or "Z". It is empty if the times have no offset. */
  constructor(zone) {
    this.zone = zone;
    this.offset = -minutesOf(`1970-01-01T00:00${zone}`);
  }

  /** @param {number} minutes Gives the value of a datetime-local field. */
  field(minutes) {
    return new Date((minutes + this.offset) * MINUTE_MS).toISOString().slice(0, 16);
  }

  /** @param {string} field */
  read(field) {
    return minutesOf(field + this.zone);
  }

  /** @param {number} minutes */
  iso(minutes) {
    return this.field(minutes) + this.zone;
  }

  /** @param {number} minutes */
  time(minutes) {
    return this.field(minutes).slice(11);
  }

  /** @param {number} minutes */
  date(minutes) {
    return dates.format((minutes + this.offset) * MINUTE_MS).replace(",", "");
  }

  /** @param {number} minutes */
  moment(minutes) {
    return `${this.date(minutes)} ${this.time(minutes)}`;
  }

  /** @param {number} minutes Gives the start of that day. */
  midnight(minutes) {
    return Math.floor((minutes + this.offset) / DAY) * DAY - this.offset;
  }

  /** @param {Leg} leg */
  describe({ id, from, to, start, end }) {
    return `${id} ${from}–${to}, ${this.moment(start)}–${this.time(end)}`;
  }
}
