# The flow and the solver of the paper's cylinder cases: the DG start, Algorithm 1, and the paper's
# regularisation terms alone. doc/paper.md explains each entry that departs from the paper.
subsection Flow
  set Mach number     = 17.6
  set Reynolds number = 376930 # on the nose radius
  set Temperature     = 293.15 # K
end
subsection Wall
  set Temperature = 732.875    # K
end
subsection Solver
  set Accuracy        = 0.03
  set Strategy        = rollback
  set DG start degree = 2

  set Unknowns                  = logarithmic
  set Scaled auxiliary variable = true
  set Test space                = least squares
  set Temperature jump weight   = 0.1
  set Slide on walls            = false

  set Identity floor     = 1e-10
  set Laplacian weight   = 1e-3
  set Laplacian exponent = 1
  set Curvature weight   = 1
  set Curvature exponent = 1
  set Change limit       = 0.5

  set Geodesic acceleration = true
  set Predictor             = true
  set Window                = 5
  set Tolerance             = 3e-3

  # The shock's cells thin as 1 / Re, so the penalty on their determinant must grow as Re^2.
  # The error estimate compares the last two stages, so both must have time to converge.
  set Stages = \
    Degree = 3, Mach number = 5, Reynolds number = 50, Iterations = 12, Jacobian bound = 2e-4, \
      Outflow pull = 1, Initial damping = 100; \
    Reynolds number = 200, Steps = 2, Iterations = 8, Initial damping = 1; \
    Mach number = target, Steps = 5, Iterations = 4, Jacobian bound = 5e-5, Outflow pull = 0, \
      Freestream weight = 5; \
    Reynolds number = 400,    Penalty weight = 160,   Jacobian bound = 2.5e-5, Iterations = 8, \
      Thickness floor = 6, Wall weight = 3; \
    Reynolds number = 800,    Penalty weight = 640,   Jacobian bound = 1.2e-5; \
    Reynolds number = 1600,   Penalty weight = 2.6e3, Jacobian bound = 6.2e-6; \
    Reynolds number = 3200,   Penalty weight = 1e4,   Jacobian bound = 3.1e-6, Iterations = 10; \
    Reynolds number = 6400,   Penalty weight = 4.1e4, Jacobian bound = 1.6e-6; \
    Reynolds number = 12800,  Penalty weight = 1.6e5, Jacobian bound = 7.8e-7; \
    Reynolds number = 25600,  Penalty weight = 6.6e5, Jacobian bound = 3.9e-7, Iterations = 14; \
    Reynolds number = 51200,  Penalty weight = 2.6e6, Jacobian bound = 2e-7; \
    Reynolds number = 1e5,    Penalty weight = 1e7,   Jacobian bound = 1e-7, Degree = 4, \
      Iterations = 18, Wall weight = 10; \
    Reynolds number = 2e5,    Penalty weight = 4e7,   Jacobian bound = 5e-8; \
    Reynolds number = target, Penalty weight = 1.4e8, Jacobian bound = 2.6e-8, \
      Iterations = 60; \
    Degree = 5, Iterations = 100, Tolerance = 0.01, Temperature jump weight = 0.3
end
