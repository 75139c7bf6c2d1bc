## An error that is not handled keeps its parentheses, and comes with advice.
module [
    IOErr,
    Arg,
    Path,
    Handle,
    Failure,
    arg_view,
    argument,
    argument_data,
    path,
    path_data,
    path_bytes,
    outcome,
    completion,
    request!,
    attempt!,
    act!,
    insist!,
    open!,
    use!,
    io_error,
    message,
    field,
    number,
    to_number,
    pairs,
    run!,
]

unhandled : Str -> Str
unhandled = |error|
    link = "https://www.roc-lang.org/builtins/Result#map_err"
    tip = "Tip: To exit in another way, handle the error or change it with `Result.map_err`: ${link}"
    "Program exited with error:\n    ${error}\n\n${tip}"
