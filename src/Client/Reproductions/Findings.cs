using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Reports;
using LOpInf.Silo;

namespace LOpInf.Client;

/// <summary>What a reproduction is given.</summary>
internal sealed record ReproductionOptions(
    string Folder,
    TrainingBudget Budget,
    string? Data,
    Resources Resources,
    Terminal Terminal
)
{
    public bool RerunsOutdated { get; init; }
}

/// <summary>Something that the paper says, and what was found here.</summary>
internal sealed record Claim(string Said, string Found, bool Holds);

/// <summary>The head of a reproduction's report: its table and the paper's claims. The charts are added to its page.</summary>
internal sealed class Findings
{
    /// <summary>A model whose test error is this large has blown up, though every step converged.</summary>
    public const double UnstableError = 3;

    private readonly string[][] table;
    private readonly Claim[] claims;
    private readonly string training;

    /// <param name="caveats">How this differs from the paper's own experiment.</param>
    public Findings(string example, ReproductionOptions setup, string caveats, string caption, string[][] table, Claim[] claims)
    {
        this.table = table;
        this.claims = claims;
        training = setup.Budget.Description;
        Page = new Page($"{ResultKind.Reproduction.TitleStart}{example}, reproduced")
            .Banner(
                claims.All(claim => claim.Holds),
                $"{claims.Count(claim => claim.Holds)} of {claims.Length} claims of the paper reproduce.",
                training
            )
            .Paragraph(caveats)
            .Heading("Errors")
            .Paragraph(caption)
            .Table(table)
            .Heading("The paper's claims")
            .Table(
                [
                    ["Claim", "Here", "Reproduces"],
                    .. claims.Select(claim => new[] { claim.Said, claim.Found, claim.Holds ? "yes" : "NO" }),
                ],
                isProse: true
            );
    }

    public Page Page { get; }

    /// <summary>An error as the paper prints it.</summary>
    public static string Cell(double error) => double.IsFinite(error) ? $"{error:0.0e0}" : "unstable";

    public JsonObject ToJson() =>
        new()
        {
            ["training"] = training,
            ["table"] = Json.Array(table, row => Json.Array(row, cell => cell)),
            ["claims"] = Json.Array(claims, claim => new JsonObject
            {
                ["claim"] = claim.Said,
                ["found"] = claim.Found,
                ["reproduces"] = claim.Holds,
            }),
        };

    public override string ToString()
    {
        var lines = claims.Select(claim => $"{(claim.Holds ? "yes" : "NO"),-4}{claim.Said} Here: {claim.Found}\n");
        return $"{TextTables.Aligned(table)}\n{string.Concat(lines)}\n{training}";
    }
}
