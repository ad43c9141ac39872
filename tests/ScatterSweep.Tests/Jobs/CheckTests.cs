namespace ScatterSweep.Tests;

public sealed class CheckTests : InFolder
{
    [Fact]
    public void Worst_values_come_with_their_frequencies_and_the_scores_follow_their_formulas()
    {
        Write("a.s2p", "# RI\n1 0 0 0.5 0 0.5 0 0 0\n2 0 0 1.01001 0 0.99 0 0 0\n3 0.3 0 0.1 0 0.1 0 0 0\n4 0 0 0 0 0 0 0 0");
        var network = Check("a.s2p").Single();
        Assert.Equal((2e9, 2e9, 3e9, 4e9), (network.SigmaMax.Value.FrequencyHz, network.ReciprocityError.Value.FrequencyHz, network.MatchError.Value.FrequencyHz, network.UnitarityError.Value.FrequencyHz));
        Near(1.01001, network.SigmaMax.Value.Value);
        Near(100 * (1 - (0.1 / 4)), network.PassivityScore.Value.Percent);
        Near(100 * (1 - ((0.02001 - 1e-6) / 0.1 / 4)), network.ReciprocityScore.Value.Percent);
        Assert.Equal(("inconclusive", "good", false), (network.PassivityScore.Value.Grade, network.CausalityScore.Value.Grade, network.Passive));
    }

    [Fact]
    public void A_one_port_is_passive_up_to_full_reflection_and_causal_when_it_turns_clockwise()
    {
        Write("delay.s1p", "# MA\n1 1 0\n2 1 -40\n3 1 -80\n4 1 -120");
        Write("early.s1p", "# MA\n1 1.001 0\n2 1.001 40\n3 1.001 80\n4 1.001 120");
        Write("twice.s1p", "# MA\n1 0.5 0\n2 0.5 40\n2 0.5 40\n4 0.5 120");
        Assert.Equal([(true, 100, null), (false, 0, null), (true, null, null)], Check("*.s1p").Select(n => (n.Passive, n.CausalityScore?.Percent, n.ReciprocityScore?.Percent)));
    }

    [Fact]
    public void A_table_parts_into_networks_whose_scores_run_across_batches()
    {
        Sql("copy (select i // 100000 lot, i::double freq_hz, case when i != 250000 then cos(i * (i // 100000 - 1) * 0.01) end s11_re, sin(i * (i // 100000 - 1) * 0.01) s11_im, 50.0 z0 from range(300000) t(i)) to '~/in.parquet'");
        Assert.Equal(
            [(0, 100000, 0, true, 100), (100000, 100000, 0, true, 100), (200000, 100000, 1, false, 0)],
            Load("input = 'in.parquet'\ngroup_by = 'lot'").Check().Networks.Select(n => (n.FirstRow, n.Points, n.FlaggedPoints, n.Passive, Math.Round(n.CausalityScore.Value.Percent, 9))));
    }

    [Fact]
    public void Symmetries_leave_the_known_numbers_of_independent_elements()
    {
        int[] mirror = [2, 1, 4, 3], other = [3, 4, 1, 2], quarter = [2, 4, 1, 3];
        (string, int) Count(bool reciprocal, params int[][] permutations) => new Symmetry(4, permutations, reciprocal) is var symmetry ? (symmetry.Group, symmetry.IndependentElements) : default;
        Assert.Equal([("C1", 16), ("D1", 8), ("D1", 6), ("D2", 4), ("D4", 3)], [Count(false), Count(false, mirror), Count(true, mirror), Count(false, mirror, other), Count(false, mirror, quarter)]);
        Assert.Equal(new[,] { { 0, 1, 2, 3 }, { 1, 0, 3, 2 }, { 2, 3, 0, 1 }, { 3, 2, 1, 0 } }, new Symmetry(4, [mirror, other], false).Pattern());
        Assert.Equal("A4", new Symmetry(4, [mirror, [2, 3, 1, 4]], false).Group);
    }

    [Fact]
    public void Info_says_how_columns_were_understood_and_which_symmetry_all_rows_share()
    {
        Write("in.csv", "lot,Freq_MHz,S11_dB,S11_deg,S21_re,S21_im,S12_re,S12_im,S22_mag,S22_deg,Z0\na,1,-20,0,0.5,0,0.5,0,0.1,0,75\na,2,-40,0,0.3,0,0.3,0,0.01,0,60");
        var info = Load("input = 'in.csv'").Describe();
        Assert.Equal((2, 2, 1e6, 2e6, "D1", 2), (info.Ports, info.Rows, info.LowestHz, info.HighestHz, info.Symmetry.Group, info.Symmetry.IndependentElements));
        Assert.Equal([null, null], info.References);
        Assert.Equal(["carried through", "frequency in MHz", "S11, magnitude in dB"], info.Columns.Take(3).Select(column => column.Value));
    }

    private IReadOnlyList<NetworkCheck> Check(string input) => Load($"input = '{input}'").Check(options: Options()).Networks;
}
