import { DatabaseSync } from "node:sqlite";
import type { Settings } from "./settings.ts";

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS products (name TEXT PRIMARY KEY, stock INTEGER);
  CREATE TABLE IF NOT EXISTS customers (id INTEGER PRIMARY KEY, token TEXT UNIQUE);
  CREATE TABLE IF NOT EXISTS orders (id INTEGER PRIMARY KEY, customer INTEGER,
    product TEXT, quantity INTEGER, email TEXT, placedAt TEXT);
  INSERT OR IGNORE INTO products VALUES ('Assam', 40), ('Sencha', 25), ('Oolong', 3)`;

export class Database extends DatabaseSync {
  #last: Promise<unknown> = Promise.resolve();

  /** A connection has one transaction at a time, so they take turns. */
  transact<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.#last.then(async () => {
      this.exec("BEGIN");
      try {
        const value = await work();
        this.exec("COMMIT");
        return value;
      } finally {
        if (this.isTransaction) this.exec("ROLLBACK");
      }
    });
    this.#last = result.catch(() => {});
    return result;
  }
}

/** @service */
export async function openDatabase(settings: Settings): Promise<Database> {
  const database = new Database(settings.database);
  await database.transact(() => database.exec(SCHEMA));
  return database;
}
