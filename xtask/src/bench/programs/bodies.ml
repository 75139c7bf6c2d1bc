(* Floats in records: a few bodies that attract each other, stepped through time. *)

type vector = { x : float; y : float; z : float }
type body = { position : vector; velocity : vector; mass : float }

let add a b = { x = a.x +. b.x; y = a.y +. b.y; z = a.z +. b.z }
let scale a factor = { x = a.x *. factor; y = a.y *. factor; z = a.z *. factor }
let dot a b = a.x *. b.x +. a.y *. b.y +. a.z *. b.z

let pull body other =
  let offset = add other.position (scale body.position (-1.)) in
  let squared = dot offset offset +. 0.01 in
  scale offset (other.mass /. (squared *. sqrt squared))

let step bodies =
  bodies |> List.map (fun body ->
    let zero = { x = 0.; y = 0.; z = 0. } in
    let force = List.fold_left (fun sum other -> add sum (pull body other)) zero bodies in
    let velocity = add body.velocity (scale force 0.001) in
    { body with velocity; position = add body.position (scale velocity 0.001) })

let rec simulate bodies steps = if steps = 0 then bodies else simulate (step bodies) (steps - 1)

let body_at n = {
  position = { x = n; y = n *. n /. 8.; z = 1. /. n };
  velocity = { x = 0.; y = 1. /. n; z = n /. 16. };
  mass = n +. 1.;
}

let () =
  simulate (List.map body_at [1.; 2.; 3.; 4.; 5.; 6.; 7.; 8.]) 400_000
  |> List.fold_left (fun energy body -> energy +. body.mass *. dot body.velocity body.velocity) 0.
  |> fun energy -> Printf.printf "%d\n" (int_of_float (energy *. 1000.))
