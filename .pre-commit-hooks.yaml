- id: cinit-lint
  name: cinit-lint
  description: Finds mistakes in how C and C++ data is initialized, sized and copied
  entry: cinit-lint
  language: node
  types_or: [c, c++]
  exclude_types: [objective-c++]
  # One process sees all the files, so findings that span them are kept. It uses every core itself.
  require_serial: true
