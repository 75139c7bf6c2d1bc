# Floats in records: a few bodies that attract each other, stepped through time.

Vector : { x : F64, y : F64, z : F64 }

Body : { position : Vector, velocity : Vector, mass : F64 }

add : Vector, Vector -> Vector
add = |a, b| { x: a.x + b.x, y: a.y + b.y, z: a.z + b.z }

scale : Vector, F64 -> Vector
scale = |a, factor| { x: a.x * factor, y: a.y * factor, z: a.z * factor }

dot : Vector, Vector -> F64
dot = |a, b| a.x * b.x + a.y * b.y + a.z * b.z

pull : Body, Body -> Vector
pull = |body, other|
    offset = add(other.position, scale(body.position, -1))
    squared = dot(offset, offset) + 0.01
    scale(offset, other.mass / (squared * Num.sqrt(squared)))

step : List Body -> List Body
step = |bodies|
    List.map(bodies, |body|
        force = List.walk(bodies, { x: 0, y: 0, z: 0 }, |sum, other| add(sum, pull(body, other)))
        velocity = add(body.velocity, scale(force, 0.001))
        { body & velocity, position: add(body.position, scale(velocity, 0.001)) }
    )

simulate : List Body, U64 -> List Body
simulate = |bodies, steps| if steps == 0 then bodies else simulate(step(bodies), steps - 1)

body_at : F64 -> Body
body_at = |n| {
    position: { x: n, y: n * n / 8, z: 1 / n },
    velocity: { x: 0, y: 1 / n, z: n / 16 },
    mass: n + 1,
}

main : I64
main =
    List.map([1, 2, 3, 4, 5, 6, 7, 8], body_at)
    |> simulate(400_000)
    |> List.walk(0, |energy, body| energy + body.mass * dot(body.velocity, body.velocity))
    |> Num.mul(1000)
    |> Num.floor
