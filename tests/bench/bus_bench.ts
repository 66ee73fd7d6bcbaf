// Every case sends 1,024 messages, of 16 classes in rotation. `-- 1` after the
// file's name measures with one class instead.

import "reflect-metadata";
import { CommandBus, CommandHandler } from "@nestjs/cqrs";
import { AsyncCommand, Command, MessageBus } from "@talaria/kit";
import EventEmitter3 from "eventemitter3";
import { Mediator, RequestData } from "mediatr-ts";
import mitt from "mitt";
import { Subject } from "rxjs";
import { EventEmitter as Tseep } from "tseep";

const CLASSES = Number(Deno.args[0] ?? 16);
const MESSAGES = 1024;

let sum = 0;
globalThis.addEventListener("unload", () => {
  if (!(sum > 0)) throw new Error("Cannot trust the figures: nothing ran");
});

function classesOf(Base, count = CLASSES) {
  return Array.from({ length: count }, (_, index) => {
    const type = class extends Base {
      value = index + 1;
    };
    return Object.defineProperty(type, "name", { value: `Message${index}` });
  });
}

function rotate(make) {
  return Array.from({ length: MESSAGES }, (_, index) => make(index % CLASSES));
}

// deno-lint-ignore require-await
const answer = async (command) => command.value;
const listeners = [
  (event) => void (sum = (sum + event.value) & 0xffffff | 1),
  (event) => void (sum = (sum ^ event.value) | 1),
  (event) => void (sum = (sum + event.value * 2) & 0xffffff | 1),
];

{
  const group = "executeAsync";
  const types = classesOf(AsyncCommand);
  const commands = rotate((index) => new types[index]());
  const bus = new MessageBus();
  for (const type of types) bus.handle(type, answer);

  Deno.bench("talaria", { group, baseline: true }, async () => {
    for (const command of commands) sum |= await bus.executeAsync(command);
  });
  Deno.bench("the handler, awaited directly", { group }, async () => {
    for (const command of commands) sum |= await answer(command);
  });

  const nestTypes = classesOf(Object);
  const nestCommands = rotate((index) => new nestTypes[index]());
  const nest = new CommandBus({});
  nest.register(nestTypes.map((type) => {
    class Handler {
      execute = answer;
    }
    CommandHandler(type)(Handler);
    const instance = new Handler();
    return { metatype: Handler, instance, isDependencyTreeStatic: () => true };
  }));
  Deno.bench("@nestjs/cqrs", { group }, async () => {
    for (const command of nestCommands) sum |= await nest.execute(command);
  });

  const requestTypes = classesOf(RequestData);
  const requests = rotate((index) => new requestTypes[index]());
  const mediator = new Mediator();
  for (const type of requestTypes) {
    mediator.registerHandler(
      type,
      class {
        handle = answer;
      },
    );
  }
  Deno.bench("mediatr-ts", { group }, async () => {
    for (const request of requests) sum |= await mediator.send(request);
  });
}

{
  const group = "notify, 3 listeners";
  const types = classesOf(class {});
  const events = rotate((index) => new types[index]());
  const names = rotate((index) => `message${index}`).map(intern);
  const bus = new MessageBus();
  const emitter3 = new EventEmitter3();
  const tseep = new Tseep();
  const mitter = mitt();
  const subjects = types.map(() => new Subject());
  const subjectOf = rotate((index) => subjects[index]);
  for (let index = 0; index < CLASSES; index++) {
    for (const listener of listeners) {
      bus.on(types[index], listener);
      emitter3.on(names[index], listener);
      tseep.on(names[index], listener);
      mitter.on(names[index], listener);
      subjects[index].subscribe(listener);
    }
  }

  Deno.bench("talaria", { group, baseline: true }, () => {
    for (let i = 0; i < MESSAGES; i++) bus.notify(events[i]);
  });
  Deno.bench("eventemitter3", { group }, () => {
    for (let i = 0; i < MESSAGES; i++) emitter3.emit(names[i], events[i]);
  });
  Deno.bench("mitt", { group }, () => {
    for (let i = 0; i < MESSAGES; i++) mitter.emit(names[i], events[i]);
  });
  Deno.bench("rxjs Subject", { group }, () => {
    for (let i = 0; i < MESSAGES; i++) subjectOf[i].next(events[i]);
  });
  Deno.bench("tseep (uses eval)", { group }, () => {
    for (let i = 0; i < MESSAGES; i++) tseep.emit(names[i], events[i]);
  });
}

/** Gives the emitters what a string literal in an app would be. */
function intern(text) {
  return Object.keys({ [text]: true })[0];
}

{
  const commandTypes = classesOf(Command);
  const eventTypes = classesOf(class {});
  const commands = rotate((index) => new commandTypes[index]());
  const events = rotate((index) => new eventTypes[index]());
  const read = (command) => command.value;

  for (const others of [0, 10_000]) {
    const bus = new MessageBus();
    // The other classes are sent too, so that they fill the bus's caches.
    const allCommands = [...commandTypes, ...classesOf(Command, others)];
    const allEvents = [...eventTypes, ...classesOf(class {}, others)];
    for (const type of allCommands) bus.handle(type, read);
    for (const type of allEvents) {
      for (const listener of listeners) bus.on(type, listener);
    }
    for (const type of allCommands) bus.execute(new type());
    for (const type of allEvents) bus.notify(new type());

    const name = `${others} other classes`;
    const baseline = others === 0;
    Deno.bench(name, { group: "execute, by classes", baseline }, () => {
      for (let i = 0; i < MESSAGES; i++) sum |= bus.execute(commands[i]);
    });
    Deno.bench(name, { group: "notify, by classes", baseline }, () => {
      for (let i = 0; i < MESSAGES; i++) bus.notify(events[i]);
    });
  }
}
