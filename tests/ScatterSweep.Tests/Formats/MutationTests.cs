using System.Text;

namespace ScatterSweep.Tests;

/// <summary>A damaged file gives a result or a clear error, never a crash or a hang.</summary>
public sealed class MutationTests : InFolder
{
    private static readonly string[] Splinters =
        ["\n", "\r", " ", "!", "#", "[", "]", ",", ";", "\"", ".", "-", "e", "=", "\0", "\u00ff", "1e999", "nan", "99999999999", "0", "[End]", "[Reference]", "R", "D1,1", "{", "_", "'"];

    [Theory]
    [InlineData("a.s2p", "! Variables:\n! w = 3mm\n! Port[1] = a\n# GHz S MA R 50\n1 .1 2 .3 4 .5 6 .7 8\n! Port Impedance50 1 60 2\n2 .1 2 .3 4\n .5 6 .7 8\n! Port Impedance50 1\n! 60 2\n1 .7 .6 69 .3\n")]
    [InlineData("a.ts", "[Version] 2.0\n# MHz Z RI\n[Number of Ports] 3\n[Number of Frequencies] 1\n[Reference] 50\n50 75\n[Matrix Format] Lower\n[Mixed-Mode Order] D1,2 C1,2 S3\n[Network Data]\n1 1 2\n3 4 5 6\n7 8 9 1 2 3\n[End]\n")]
    [InlineData("a.csv", "Title;;\nid;Freq [GHz];S11_dB;S11_deg;z0_1_re;z0_1_im;wave;status;port_modes\n\"a;b\";1,5;-3;90;50;1;power;0;S1\n7;2,5;-4;;50;1;pseudo;4;S1\n")]
    [InlineData("a.toml", "frequency = { start = '1GHz', stop = 2e9, points = 3 }\n[parameters]\nR = { sweep = [1, 2], tolerance = '5%' }\n[circuit]\nports = ['a', 'b']\nelements = [{ kind = 'resistor', nodes = ['a', 'b'], value = 'R' }]\n[[step]]\nop = 'terminate'\nloads = { 2 = '25+10j' }\n[[spec]]\nmeasure = 's11_db'\nmax = 0\n")]
    public async Task Seeded_mutations_give_results_or_clear_errors(string name, string text)
    {
        var random = new Random(text.Length);
        var (read, refused) = (0, 0);
        await Task.Run(() =>
        {
            for (var round = 0; round < 2500; round++)
            {
                var mutant = new StringBuilder(text);
                for (var edits = random.Next(1, 4); edits > 0 && mutant.Length > 0; edits--)
                {
                    var at = random.Next(mutant.Length);
                    var length = Math.Min(mutant.Length - at, random.Next(20) == 0 ? 1000 : random.Next(4));
                    mutant.Remove(at, length).Insert(at, random.Next(3) switch { 0 => "", 1 => Splinters[random.Next(Splinters.Length)], _ => text.Substring(random.Next(text.Length - 9), random.Next(9)) });
                }

                var path = Write(name, Encoding.Latin1.GetBytes(mutant.ToString()));
                try
                {
                    read += (name == "a.toml" ? Job.Load(path).Evaluate(null, Options()) : Read(name)).Rows >= 0 ? 1 : 0;
                }
                catch (ScatterSweepException e) when (!e.IsEnvironmental && e.Message.StartsWith(path, StringComparison.Ordinal))
                {
                    refused++;
                }
                catch (Exception e)
                {
                    Assert.Fail($"{System.Text.Json.JsonSerializer.Serialize(mutant.ToString())}\n{e}");
                }
            }
        }).WaitAsync(TimeSpan.FromMinutes(5));
        Assert.True(read > 10 && refused > 500, $"{read} read and {refused} refused: the mutations do not probe both sides");
    }
}
