// The few forms that need code at run time get it written into the importer. It is ES5, and needs no library.

export const HELPERS = {
  defaultOf: `(loaded) {
    return loaded && loaded.__esModule ? loaded.default : loaded;
  }`,

  attach: `(target, members) {
    return Object.defineProperties(target, Object.getOwnPropertyDescriptors(members));
  }`,

  // A member stays a getter until it is assigned.
  assignable: `(members) {
    Object.keys(members).forEach(function (key) {
      if (!Object.getOwnPropertyDescriptor(members, key).get) return;
      Object.defineProperty(members, key, { set: function (value) {
        Object.defineProperty(this, key, { value: value, writable: true, enumerable: true, configurable: true });
      } });
    });
    return members;
  }`,

  // Jest's automock skips getters, unless the object is marked as a module's namespace is.
  namespace: `(members) {
    return Object.defineProperty(members, "__esModule", { value: true });
  }`,

  // That mark would change what an import makes of `module.exports`. So these members become plain values, but for
  // those that an import cycle has left empty so far, or whose getter throws.
  settled: `(members) {
    Object.keys(members).forEach(function (key) {
      try {
        var value = members[key];
        var isPlain = Object.getPrototypeOf(Object.getPrototypeOf(Object(value))) === null;
        if (!isPlain || Object.keys(Object(value)).length > 0) members[key] = value;
      } catch (error) {}
    });
    return members;
  }`,

  missing: `(request) {
    var error = new Error("Cannot find module '" + request + "'");
    error.code = "MODULE_NOT_FOUND";
    throw error;
  }`,

  // Object.keys would throw on a native module that an import cycle has yet to run.
  pool: `(files) {
    var pooled = {};
    var owners = Object.create(null);
    Object.keys(files).forEach(function (file) {
      var loaded = Object(files[file]);
      var isNamespace = Object.prototype.toString.call(loaded) === "[object Module]";
      (isNamespace ? Object.getOwnPropertyNames(loaded) : Object.keys(loaded)).forEach(function (key) {
        if (key === "default" || key === "__esModule" || key === "module.exports") return;
        owners[key] = (owners[key] || []).concat(file);
        Object.defineProperty(pooled, key, { enumerable: true, configurable: true, get: function () {
          owners[key].forEach(function (other) {
            if (Object.is(files[other][key], loaded[key])) return;
            throw new Error(other + " and " + file + " both export " + key + ". Rename one, or drop shape=merge.");
          });
          return loaded[key];
        } });
      });
    });
    return pooled;
  }`,

  // Each file is [its id, a function that loads it].
  context: `(id, promises, files) {
    function find(key) {
      if (Object.prototype.hasOwnProperty.call(files, key)) return files[key];
      var error = new Error("Cannot find module '" + key + "'");
      error.code = "MODULE_NOT_FOUND";
      throw error;
    }
    function context(key) {
      return promises ? Promise.resolve().then(function () { return find(key)[1](); }) : find(key)[1]();
    }
    context.keys = function () { return Object.keys(files); };
    context.resolve = function (key) {
      return promises ? Promise.resolve().then(function () { return find(key)[0]; }) : find(key)[0];
    };
    context.id = id;
    return context;
  }`,
};

export type Helper = keyof typeof HELPERS;
