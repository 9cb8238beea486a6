// Some hosts can wait for a promise, and some can't. Work that serves both is written once, as a generator.

interface Step<Value> {
  sync(): Value;
  async(): Promise<Value>;
}

export type Task<Result> = Generator<Step<unknown>, Result, unknown>;

export function* perform<Value>(step: Step<Value>): Task<Value> {
  return (yield step) as Value;
}

export function runSync<Result>(task: Task<Result>): Result {
  let state = task.next();
  while (!state.done) {
    let value: unknown;
    try {
      value = state.value.sync();
    } catch (error) {
      state = task.throw(error);
      continue;
    }
    state = task.next(value);
  }
  return state.value;
}

export async function runAsync<Result>(task: Task<Result>): Promise<Result> {
  let state = task.next();
  while (!state.done) state = await state.value.async().then(task.next.bind(task), task.throw.bind(task));
  return state.value;
}
