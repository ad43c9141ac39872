namespace ScatterSweep.Tests;

public sealed class NgspiceTests : InFolder
{
    [SkippableTheory]
    [InlineData("ladder", 2, "C1 p1 0 3.6p\nL2 p1 m 11n\nC3 m 0 6.2p\nL4 m p2 11n\nC5 p2 0 3.6p")]
    [InlineData("wilkinson", 3, "T1 p1 0 p2 0 z0=70.71 td=250p\nT2 p1 0 p3 0 z0=70.71 td=250p\nR1 p2 p3 100")]
    [InlineData("branch-line", 4, "T1 p1 0 p2 0 z0=35.36 td=200p\nT2 p2 0 p3 0 z0=50 td=200p\nT3 p3 0 p4 0 z0=35.36 td=200p\nT4 p4 0 p1 0 z0=50 td=200p")]
    public void The_example_circuits_agree_with_ngspice(string name, int ports, string netlist)
    {
        var numbers = Enumerable.Range(1, ports).ToList();
        Write("a.cir", $"""
            {name}
            {string.Join('\n', numbers.Select(p => $"V{p} p{p} 0 dc 0 ac 1 portnum {p} z0 50"))}
            {netlist}
            .control
            set numdgt=15
            set wr_singlescale
            sp lin 30 100meg 3g
            wrdata s.txt {string.Join(' ', numbers.SelectMany(m => numbers.Select(n => $"s_{m}_{n}")))}
            quit 0
            .endc
            .end
            """);
        Command.Run(Needs.Program("ngspice"), ["-b", "a.cir"], Folder).Exits(0);
        var theirs = File.ReadAllLines(At("s.txt")).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray()).ToList();
        var ours = Job.Load(Path.Join(Needs.Repository, $"examples/circuits/{name}.toml")).Evaluate(null, Options());
        Assert.Equal((30, 30), (ours.Rows, theirs.Count));
        foreach (var (row, values) in theirs.Index())
        {
            Near(values[0], ours.Value("freq_hz", row));
            Near(Mat.Build.DenseOfRowMajor(ports, ports, values[^(2 * ports * ports)..].Chunk(2).Select(z => new Complex(z[0], z[1]))), ours.S(row), 1e-6);
        }
    }
}
