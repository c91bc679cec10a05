namespace LOpInf;

/// <summary>What <see cref="ReducedModel.Export"/> writes.</summary>
public enum ExportFormat
{
    /// <summary>model.py, which needs NumPy.</summary>
    Python,

    /// <summary>simulate.m, for MATLAB or Octave.</summary>
    Matlab,

    /// <summary>model.c and model.h, in C99.</summary>
    C,

    /// <summary>model.fmu, an FMI 2.0 co-simulation unit. It has a binary where a C compiler is found.</summary>
    Fmu,
}

/// <summary>What an export holds. Nothing needs setting.</summary>
public sealed class ExportSettings
{
    /// <summary>The channels to keep: names, patterns, or numbers from 1. Null keeps all.</summary>
    public IReadOnlyList<string>? Channels { get; init; }

    /// <summary>Gives a model of free motion a force at each channel as its inputs.</summary>
    public ForceScaling? Scale { get; init; }

    /// <summary>
    /// The default values of parameters, which the export's user can change. Any other gets the middle of its range.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Parameters { get; init; }
}
