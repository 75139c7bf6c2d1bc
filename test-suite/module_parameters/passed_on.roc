import Stepper { size: 1 } as One
import Stepper { size: 2 } as Two

at_run_time = |size|
    import Stepper { size }
    (Stepper.steps({}), Stepper.doubled, Stepper.nested(6))

expect (One.steps({}), One.doubled, One.nested(6)) == (4, 56, [6, 6])
expect (Two.steps({}), Two.doubled, Two.nested(6)) == (4, 112, [3, 3])
expect at_run_time(1) == (4, 56, [6, 6])
expect at_run_time(2) == (4, 112, [3, 3])
