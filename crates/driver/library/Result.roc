## The outcome of something that can fail: `Result ok err` is `[Ok ok, Err err]`.
module [is_ok, is_err, map_ok, map_err, map_both, map2, try, on_err, on_err!, with_default]

## Whether a result is `Ok`.
is_ok : Result ok err -> Bool
is_ok = |result|
    when result is
        Ok(_) -> Bool.true
        Err(_) -> Bool.false

## Whether a result is `Err`.
is_err : Result ok err -> Bool
is_err = |result| !is_ok(result)

## Transforms the value of an `Ok`.
map_ok : Result a err, (a -> b) -> Result b err
map_ok = |result, transform|
    when result is
        Ok(value) -> Ok(transform(value))
        Err(error) -> Err(error)

## Transforms the error of an `Err`.
map_err : Result ok a, (a -> b) -> Result ok b
map_err = |result, transform|
    when result is
        Ok(value) -> Ok(value)
        Err(error) -> Err(transform(error))

## Transforms the value with the first function, or the error with the second.
map_both : Result ok1 err1, (ok1 -> ok2), (err1 -> err2) -> Result ok2 err2
map_both = |result, transform_value, transform_error|
    when result is
        Ok(value) -> Ok(transform_value(value))
        Err(error) -> Err(transform_error(error))

## Combines two values, or gives the first error.
map2 : Result a err, Result b err, (a, b -> c) -> Result c err
map2 = |left, right, combine| Ok(combine(left?, right?))

## Goes on from an `Ok` with a step that can fail too.
try : Result a err, (a -> Result b err) -> Result b err
try = |result, step| step(result?)

## Recovers from an `Err` with a step that can fail too.
on_err : Result a err, (err -> Result a other_err) -> Result a other_err
on_err = |result, recover|
    when result is
        Ok(value) -> Ok(value)
        Err(error) -> recover(error)

## Recovers from an `Err` with an effect that can fail too.
on_err! : Result a err, (err => Result a other_err) => Result a other_err
on_err! = |result, recover!|
    when result is
        Ok(value) -> Ok(value)
        Err(error) -> recover!(error)

## The value of an `Ok`, or else a default.
with_default : Result ok err, ok -> ok
with_default = |result, default| result ?? default
