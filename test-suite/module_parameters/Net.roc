module { send! } -> [get!, retry!]

get! = |url|
    body = send!(url)?
    if body == "" then Err(Empty) else Ok(body)

retry! = |url|
    when send!(url) is
        Err(Busy) -> Ok("later")
        other -> other
