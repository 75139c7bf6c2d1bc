#: error syntax older Roc
#: error syntax backpassing
#: error syntax interpolates
#@ snapshot diagnostics

interface Greeting
    exposes [greet]
    imports []

greet = \line ->
    name <- Result.try (List.first line)
    Ok "Hello, \(name)"
