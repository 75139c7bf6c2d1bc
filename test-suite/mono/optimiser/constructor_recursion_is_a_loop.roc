# Each cell is linked to the one before it, in the memory of the cell that it replaces.
#@ snapshot mono

Chain : [End, Link U64 Chain]

double : Chain -> Chain
double = |chain|
    when chain is
        End -> End
        Link(n, rest) -> Link(2 * n, double(rest))
