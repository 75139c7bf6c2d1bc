module [load, inferred]

load : Str -> Result U8 [NotFound]
load = |_| Err(NotFound)

inferred = |name| load(name)
