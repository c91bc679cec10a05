module internal LOpInf.Mechanics.Text

/// A part of one as a percentage, to three digits.
let percent (part: float) : string =
    if part <> 0.0 && abs part < 1e-6 then "under 0.0001%"
    elif abs part >= 1.0 then (100.0 * part).ToString "F0" + "%"
    else (100.0 * part).ToString "G3" + "%"
