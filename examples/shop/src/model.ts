export interface Customer {
  name: string;
  country: string;
  locale: string;
}

export class OrderLine {
  constructor(
    readonly product: string,
    /** @integer @minimum 1 */
    readonly quantity: number,
    /** @minimum 0 */
    readonly unitPrice: number,
  ) {}

  get price(): number {
    return this.quantity * this.unitPrice;
  }
}

/** @shape */
export class Order {
  constructor(
    readonly id: string,
    readonly placedAt: Date,
    readonly customer: Customer,
    /** @minItems 1 */
    readonly lines: OrderLine[],
  ) {}

  get subtotal(): number {
    return this.lines.reduce((sum, line) => sum + line.price, 0);
  }
}
