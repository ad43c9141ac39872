namespace ScatterSweep.Tests;

public sealed class ModeTests : InFolder
{
    private const string Modal = "input = 'in.csv'\nstep = [{ op = 'mixed_mode', pairs = [[1, 2], [3, 4]] }, ";

    public ModeTests() => Write("in.csv", Net.Csv(Net.Any(new(1), 4).In(50)));

    [Fact]
    public void A_modes_name_keeps_its_meaning_when_another_mode_is_terminated()
    {
        const string Measure = "{ op = 'measure', values = 'scc21_re' }]";
        Near(Evaluate(Modal + Measure).Value("scc21_re"), Evaluate(Modal + "{ op = 'terminate', loads.1 = 'matched' }, " + Measure).Value("scc21_re"));
        Refused(() => Evaluate(Modal + "{ op = 'reorder', ports = [2, 1, 3, 4] }, " + Measure), "ambiguous", "D3,4 D1,2 C1,2 C3,4");
    }

    [Theory]
    [InlineData("cascade")]
    [InlineData("deembed")]
    public void A_fixture_is_never_joined_to_another_mode(string op)
    {
        Run("output = 'modal.parquet'\n" + Modal + "]");
        Refused(() => Evaluate(Modal + $"{{ op = '{op}', left = 'in.csv' }}]"), "different modes");
        Refused(() => Evaluate($"input = 'in.csv'\nstep = {{ op = '{op}', left = 'modal.parquet' }}"), "different modes");
    }

    [Fact]
    public void The_differential_half_is_written_as_a_plain_two_port_in_100_ohm()
    {
        Run("output = 'dd.s2p'\n" + Modal + "{ op = 'terminate', loads.3-4 = 'matched' }]");
        Warned("plain ports");
        Near(Evaluate(Modal + "]").S().SubMatrix(0, 2, 0, 2), Read("dd.s2p").S());
        Assert.Equal(100, Read("dd.s2p").Value("z0"));
    }
}
