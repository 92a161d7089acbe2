# Nitrogen as a perfect gas, with Sutherland's law.
subsection Gas
  set Model                  = perfect
  set Gas constant           = 296.8
  set Reference viscosity    = 1.663e-5
  set Reference temperature  = 273
  set Sutherland temperature = 107
end
