## Seeds for a generator of random numbers, fresh from the system at each call.
module [IOErr, random_seed_u64!, random_seed_u32!]

import Host

## Why an effect failed.
IOErr : Host.IOErr

## Eight random bytes.
random_seed_u64! : {} => Result U64 [RandomErr IOErr]
random_seed_u64! = |{}|
    reply = Host.attempt!("Random.seed", []) ? RandomErr
    Ok(Host.to_number(Host.field(reply, 0)))

## Four random bytes.
random_seed_u32! : {} => Result U32 [RandomErr IOErr]
random_seed_u32! = |{}| random_seed_u64!({}) |> Result.map_ok(Num.to_u32)
