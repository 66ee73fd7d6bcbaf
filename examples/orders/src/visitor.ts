import type { Database } from "./database.ts";

/** @service external scoped */
export interface Visitor {
  readonly id: number;
  readonly locale: string;
}

/**
 * Signs everybody in as a new guest. A real shop asks for a password here.
 * @service
 */
export class Sessions {
  constructor(private readonly database: Database) {}

  async signIn(): Promise<string> {
    const token = crypto.randomUUID();
    const add = this.database.prepare("INSERT INTO customers VALUES (NULL, ?)");
    await this.database.transact(() => add.run(token));
    return token;
  }

  customerOf(token = ""): number | undefined {
    const row = this.database
      .prepare("SELECT id FROM customers WHERE token = ?").get(token);
    return row && Number(row.id);
  }
}
