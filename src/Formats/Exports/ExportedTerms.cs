using System.Text;
using LOpInf.Kernels;

namespace LOpInf.Formats;

/// <summary>
/// A system's terms in some language: their numbers, the functions of their laws, and the statements that call them.
/// </summary>
internal sealed class ExportedTerms
{
    private readonly ILanguage language;
    private readonly List<TermArray> arrays = [];
    private readonly StringBuilder laws = new();
    private readonly Dictionary<Variable, string> calls = Enum.GetValues<Variable>().ToDictionary(variable => variable, _ => "");

    public ExportedTerms(Dynamics dynamics, ILanguage language)
    {
        this.language = language;
        foreach (var (k, (term, firstMemory)) in dynamics.TermsWithMemory().Index())
        {
            var prefix = ModelFile.TermPrefix(k);
            calls[term.ActsOn] += term switch
            {
                Element element => Add(prefix, element, firstMemory),
                Springs springs => Add(prefix, springs.InBasis(term.Size, (i, j) => i == j ? 1 : 0), firstMemory),
                Network network => Add(prefix, network),
                Stretching => language.CallOnState(term.Name, Add(prefix, term.Arrays)),
                _ => language.Call(term.Name, Add(prefix, term.Arrays)),
            };
        }
    }

    public IReadOnlyList<TermArray> Arrays => arrays;

    public string Laws => laws.ToString();

    /// <summary>The most inputs and units that one network has, and at least one.</summary>
    public int NetworkUnits { get; private set; } = 1;

    public string Calls(Variable variable) => calls[variable];

    private string Add(string prefix, Element element, int firstMemory)
    {
        var law = prefix + element.Name;
        var own = Add(prefix, [element.Directions, element.Coefficients]);
        laws.Append(language.Definition(law, LawCode.Of(element.Law, element.Width, language)));
        return language.Call(new ExportedElement(element, law, own[0].Name, own[1].Name, firstMemory));
    }

    /// <summary>A network's layers go into one array, so that its function has as many arguments at any depth.</summary>
    private string Add(string prefix, Network network)
    {
        var layers = network.Arrays.Where(array => array.Shape.Length == 2);
        double[] widths = [network.Size, .. layers.Select(weights => weights.Shape[0])];
        double[] parameters = [.. network.Arrays.SelectMany(array => array.Values)];
        NetworkUnits = Math.Max(NetworkUnits, (int)widths.Sum());
        TermArray[] own =
        [
            TermArray.Vector("widths", widths),
            TermArray.Vector("parameters", parameters),
            TermArray.Vector("tilt", [.. network.Tilt]),
        ];
        return language.Call(network.Name, Add(prefix, own));
    }

    private TermArray[] Add(string prefix, IReadOnlyList<TermArray> own)
    {
        TermArray[] named = [.. own.Select(array => array with { Name = prefix + array.Name })];
        arrays.AddRange(named);
        return named;
    }
}
