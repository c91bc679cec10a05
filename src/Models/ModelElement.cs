using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>A stop, a joint or another local part of a model, in the terms of its channels.</summary>
public sealed class ModelElement
{
    private readonly Part part;

    internal ModelElement(Part part) => this.part = part;

    /// <summary>Its law, as the model file names it: "stop", "clearance" or "jenkins", for example.</summary>
    public string Kind => part.Law.Name;

    /// <summary>The channel whose motion, less that of <see cref="Against"/>, matches its stretch best.</summary>
    public string Channel => part.Place.Channel.Name;

    /// <summary>The channel at its other end. Null where that is fixed.</summary>
    public string? Against => part.Place.Against?.Value.Name;

    /// <summary>The part of the stretch which that motion does not explain. Above 0.15 it acts away from the channels.</summary>
    public double Mismatch => part.Place.Mismatch;

    /// <summary>Whether another place matches as well, as all do where there is one mode.</summary>
    public bool IsAmbiguous => part.Place.IsAmbiguous;

    /// <summary>Of the gaps and the slip distance. Empty where it is not known.</summary>
    public string Unit => part.Place.Unit;

    /// <summary>Closed or stuck, as a multiple of the structure's own stiffness there. NaN where either has none.</summary>
    public double RelativeStiffness => part.RelativeStiffness;

    /// <summary>How far the motion goes to the positive side before a stop closes. Infinite where none does.</summary>
    public double GapAbove => part.GapAbove;

    /// <summary>The same to the negative side.</summary>
    public double GapBelow => part.GapBelow;

    /// <summary>The motion from rest at which a joint slips fully. Infinite where it never does, and NaN for no joint.</summary>
    public double SlipDistance => part.Slipping?.Value.Distance ?? double.NaN;

    /// <summary>A joint's full force, as an amount of <see cref="SlipForceInput"/>. NaN for no joint.</summary>
    public double SlipForce => part.Slipping?.Value.Force ?? double.NaN;

    /// <summary>The input that acts at the joint. Null where none does, and the force is per unit of modal mass.</summary>
    public string? SlipForceInput => part.Slipping?.Value.Reference.Input?.Value.Name;

    /// <summary>A few sentences on where it acts and what it does, with the units.</summary>
    public override string ToString() => new PartSummary(part).ToString();
}
