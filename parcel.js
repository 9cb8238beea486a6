// .parcelrc takes a plugin by its path, unless the package's name starts with `parcel-`.
module.exports = require('./dist/adapters/parcel');
