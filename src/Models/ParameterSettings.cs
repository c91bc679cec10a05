using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf;

/// <summary>Sets a model's parameters, with a warning where a value lies outside its range.</summary>
internal static class ParameterSettings
{
    public static Model At(Model model, ParameterValue[] setting, Action<string> warn)
    {
        var set = model.At(setting);
        if (model.Extrapolation(setting) is { } warning)
            warn(warning.Value);
        return set;
    }

    /// <summary>At a record's values. A model without parameters serves any record.</summary>
    public static Model For(Model model, Record record, Action<string> warn) =>
        model.Parameters is [] ? model : At(model, record.Parameters, warn);
}
