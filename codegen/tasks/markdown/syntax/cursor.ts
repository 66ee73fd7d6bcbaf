/** A place in a line of Markdown, where a tab reaches to the next fourth column. */
export class Cursor {
  /** How far the line has been taken. */
  offset = 0;
  /** Where the next sign that is no blank stands, or else the line ends. */
  next = 0;
  start = 0;
  end = 0;
  #column = 0;
  #nextColumn = 0;

  constructor(readonly text: string) {}

  /** The columns of blanks before the next sign. */
  get indent(): number {
    return this.#nextColumn - this.#column;
  }

  /** Whether the rest of the line is blank. */
  get isBlank(): boolean {
    return this.next === this.end;
  }

  /** The next sign. */
  get sign(): string {
    return this.text[this.next];
  }

  /** The line from the next sign on. */
  get rest(): string {
    return this.text.slice(this.next, this.end);
  }

  /** Goes to the start of a line. */
  enter(start: number, end: number): void {
    this.start = this.next = start;
    this.end = end;
    this.#nextColumn = 0;
    this.takeSigns(0);
  }

  /** Takes the blanks, and so many signs after them. */
  takeSigns(count: number): void {
    this.offset = this.next += count;
    this.#column = this.#nextColumn += count;
    for (; this.sign === " " || this.sign === "\t"; this.next++) {
      this.#nextColumn += this.sign === " " ? 1 : 4 - this.#nextColumn % 4;
    }
  }

  /** Takes up to so many columns of blanks, which may be part of a tab. */
  takeBlanks(most: number): void {
    const goal = this.#column + Math.min(most, this.indent);
    // A tab that is taken in part already lies behind the offset.
    const isInTab = this.text[this.offset - 1] === "\t";
    let reached = isInTab ? Math.ceil(this.#column / 4) * 4 : this.#column;
    while (reached < goal) {
      reached += this.text[this.offset++] === " " ? 1 : 4 - reached % 4;
    }
    this.#column = goal;
  }
}
