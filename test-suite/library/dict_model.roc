# A dictionary agrees with a plain list of pairs after each of many random changes. The keys are
# few, so that probes collide, wrap around and cross the gaps that removals leave.
module []

Model v : List (U64, v)

model_insert : Model v, U64, v -> Model v
model_insert = |model, key, value|
    when List.find_first_index(model, |(k, _)| k == key) is
        Ok(index) -> List.set(model, index, (key, value))
        Err(NotFound) -> List.append(model, (key, value))

model_remove : Model v, U64 -> Model v
model_remove = |model, key|
    when List.find_first_index(model, |(k, _)| k == key) is
        Ok(index) -> model |> List.swap(index, List.len(model) - 1) |> List.drop_last(1)
        Err(NotFound) -> model

agrees : U64, (U64 -> v) -> Bool where v implements Eq
agrees = |key_count, value_for|
    step = |(dict, model, seed), round|
        next = Num.add_wrap(Num.mul_wrap(seed, 6364136223846793005), 1442695040888963407)
        key = Num.shift_right_zf_by(next, 40) % key_count
        value = value_for(round)
        (changed, expected) =
            when Num.shift_right_zf_by(next, 20) % 4 is
                0 -> (Dict.insert(dict, key, value), model_insert(model, key, value))
                1 -> (Dict.update(dict, key, |_| Ok(value)), model_insert(model, key, value))
                2 -> (Dict.remove(dict, key), model_remove(model, key))
                _ -> (Dict.update(dict, key, |_| Err(Missing)), model_remove(model, key))
        finds_all = List.all(expected, |(k, v)| Dict.get(changed, k) == Ok(v))
        if finds_all and Dict.to_list(changed) == expected then
            Ok((changed, expected, next))
        else
            Err(Differs)
    List.range({ start: At(0), end: Length(600) })
    |> List.walk_try((Dict.empty({}), [], 1u64), step)
    |> Result.is_ok

expect agrees(9, |round| round)
expect agrees(48, |round| round)
expect agrees(20, Num.to_str)
