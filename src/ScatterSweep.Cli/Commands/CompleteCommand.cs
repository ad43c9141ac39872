using System.Numerics;

namespace ScatterSweep.Cli;

internal sealed class CompleteCommand : Verb
{
    private readonly Argument<string> _problem;

    public CompleteCommand()
        : base("complete", "Fill in a partly known matrix from its properties, or say that no such device exists.", "tee.toml") =>
        _problem = Argument<string>("problem", "A TOML file with ports, any of matched, lossless, reciprocal, real and symmetry, and a [known] table such as s11 = 0.5");

    protected override ExitCode Execute()
    {
        var result = CompletionResult.Solve(Parsed.GetRequiredValue(_problem), Cancellation);
        Print(
            () => new()
            {
                ["outcome"] = result.Solutions.Count > 0 ? "solved" : result.ProofOfImpossibility is null ? "none_found" : "impossible",
                ["proof"] = result.ProofOfImpossibility,
                ["residual"] = Terminal.Number(result.Residual),
                ["free_parameters"] = result.FreeParameters,
                ["solutions"] = new JsonArray([.. result.Solutions.Select(s =>
                    new JsonArray([.. Rows(s).Select(row => new JsonArray([.. row.Select(z => new JsonArray(z.Real, z.Imaginary))]))]))]),
            },
            () => PrintText(result));
        return result.Solutions.Count > 0 ? ExitCode.Done : ExitCode.NotMet;
    }

    private static IEnumerable<Complex[]> Rows(Complex[,] s) => s.Cast<Complex>().Chunk(s.GetLength(0));

    private static void PrintText(CompletionResult result)
    {
        Terminal.Line(
            result.ProofOfImpossibility is { } proof ? $"Proved impossible: {proof}."
            : result.Solutions.Count == 0 ? $"None found, though that is no proof that none exists. The least residual was {Words.Number(result.Residual)}."
            : result.FreeParameters == 0 ? $"{Words.Count(result.Solutions.Count, "solution")} found, with no free parameter."
            : $"A family of solutions, with {Words.Count(result.FreeParameters, "free real parameter")}. Some of its members:");
        if (result.Solutions.Count == 0 && result.Residual < 1e-3)
            Terminal.Line($"The nearest matrix misses by only {Words.Number(result.Residual)}. If the known values are rounded, give more digits, or set 'tolerance'.");
        foreach (var solution in result.Solutions)
        {
            Terminal.Line("");
            Terminal.Table(Rows(solution).Select(row => Array.ConvertAll(row, z => Words.Complex(new(Math.Round(z.Real, 7), Math.Round(z.Imaginary, 7))) is var text && text[0] == '-' ? text : " " + text)));
        }
    }
}
