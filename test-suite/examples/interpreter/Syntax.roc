## The syntax tree, and the smaller sets of forms that the passes leave at its top.
module [Expr, Operator, WithoutNegate, WithoutAnd, Core]

Operator : [Add, Subtract, Multiply, Divide, Less, Equal]

## Everything that can be written.
Expr : [
    Number I64,
    Name Str,
    Binary Operator Expr Expr,
    If Expr Expr Expr,
    Function Str Expr,
    Call Expr Expr,
    Recursive Str Str Expr,
    Let Str Expr Expr,
    And Expr Expr,
    Negate Expr,
]

## An expression whose top is not `Negate`.
WithoutNegate : [
    Number I64,
    Name Str,
    Binary Operator Expr Expr,
    If Expr Expr Expr,
    Function Str Expr,
    Call Expr Expr,
    Recursive Str Str Expr,
    Let Str Expr Expr,
    And Expr Expr,
]

## Nor `And`.
WithoutAnd : [
    Number I64,
    Name Str,
    Binary Operator Expr Expr,
    If Expr Expr Expr,
    Function Str Expr,
    Call Expr Expr,
    Recursive Str Str Expr,
    Let Str Expr Expr,
]

## Nor `Let`. These are the forms that the evaluator knows.
Core : [
    Number I64,
    Name Str,
    Binary Operator Expr Expr,
    If Expr Expr Expr,
    Function Str Expr,
    Call Expr Expr,
    Recursive Str Str Expr,
]
