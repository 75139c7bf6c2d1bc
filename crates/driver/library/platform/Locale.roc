## The user's languages, as tags such as `nl-BE`.
module [get!, all!]

import Host

## The language that the user likes best.
get! : {} => Result Str [NotAvailable]
get! = |{}|
    when Host.request!("Locale.all", []) is
        Ok([first, ..]) -> Ok(Str.from_utf8_lossy(first))
        Ok([]) | Err(_) -> Err(NotAvailable)

## Those of `LANGUAGE`, then of `LC_ALL`, `LC_MESSAGES` and `LANG`, each once.
all! : {} => List Str
all! = |{}| List.map(Host.insist!("Locale.all", []), Str.from_utf8_lossy)
