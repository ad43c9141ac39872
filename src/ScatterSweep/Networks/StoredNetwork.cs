using System.Runtime.CompilerServices;
using ScatterSweep.Formats;
using ScatterSweep.Jobs;
using ScatterSweep.Tables;

namespace ScatterSweep.Networks;

/// <summary>A fixture, a load or a circuit's block: one network from a file, interpolated linearly in its real and imaginary parts.</summary>
internal sealed class StoredNetwork
{
    // A grid that was written in other units may end a rounding short of ours.
    private const double EdgeTolerance = 1e-12;

    private readonly Setting _file;
    private readonly double[] _frequenciesHz;
    private readonly double[]?[] _columns;

    public StoredNetwork(Setting file, Action<string> warn)
    {
        _file = file;
        if (!File.Exists(file.Path))
            throw file.Error($"there is no file {file.Path}; paths are relative to the job file");
        using var source = FileSource.Open([file.Path], new() { Warn = warn });
        Shape = source.Shape;
        var batch = source.Rows * Shape.Columns <= 1 << 26 ? source.ReadAll() : throw file.Error($"{file.Text} is over the limit of 512 MB for a network that is held in memory");
        var frequencies = batch[TableShape.Frequency].Doubles;
        _columns = [.. batch.Columns.Take(Shape.FirstCarried).Select(column => column?.Doubles)];

        // A segmented sweep repeats a frequency where its segments meet. The first of the two is used.
        var kept = new List<int>();
        for (var row = 0; row < batch.Rows; row++)
        {
            if (RowStatus.IsVoid(RowStatus.FromSeverity(_columns[TableShape.Severity]![row])) || _columns.Any(column => column is not null && !double.IsFinite(column[row])))
                throw file.Error($"{batch.Locate(row)} has a missing value; a network that is interpolated must be whole");
            if (row > 0 && (frequencies[row] < frequencies[row - 1] || (frequencies[row] == frequencies[row - 1] && !source.Files[0].File.IsOneNetwork)))
                throw file.Error($"{batch.Locate(row)}: the frequency does not rise; the file must hold one network, in order");
            if (row == 0 || frequencies[row] > frequencies[row - 1])
                kept.Add(row);
        }

        _columns = Array.ConvertAll(_columns, column => column is null ? null : kept.Select(row => column[row]).ToArray());
        _frequenciesHz = kept.Count > 0 ? _columns[TableShape.Frequency]! : throw file.Error($"{file.Text} has no rows");
        if (_columns[Shape.Wave]?.Distinct().Count() > 1)
            throw file.Error($"{file.Text} changes its wave definition from row to row, and cannot be interpolated");
    }

    public TableShape Shape { get; }

    /// <summary>The network at each row's frequency. Outside its range is an error, never a guess.</summary>
    public Batch Interpolate(MatrixBatch input, Arena arena)
    {
        var frequencies = input[TableShape.Frequency].Doubles;
        var below = (int[])arena.Rent(Storage.Int32, input.Rows);
        var weights = arena.Doubles(input.Rows);
        if (Bracket(frequencies, input.Rows, below, weights) is var outside and >= 0)
        {
            throw _file.Error($"{_file.Text} covers {Quantity.Hertz(_frequenciesHz[0])} to {Quantity.Hertz(_frequenciesHz[^1])}, "
                + $"but {input.Locate(outside)} is at {Quantity.Hertz(frequencies[outside])}; it is not extrapolated, so widen the file or narrow the range");
        }

        return new(input.Rows, [.. _columns.Select((column, c) => column is null || c < TableShape.FirstElement ? null : (Column)Blend(column, below, weights, arena.Doubles(input.Rows), input.Rows))]);
    }

    [MethodImpl(Jit.Hot)]
    private static double[] Blend(double[] values, int[] below, double[] weights, double[] destination, int rows)
    {
        for (var row = 0; row < rows; row++)
        {
            var low = values[below[row]];
            destination[row] = weights[row] == 0 ? low : low + (weights[row] * (values[below[row] + 1] - low));
        }

        return destination;
    }

    /// <summary>Finds each row's interval, and returns the first row outside the range, or -1.</summary>
    [MethodImpl(Jit.Hot)]
    private int Bracket(double[] frequencies, int rows, int[] below, double[] weights)
    {
        var grid = _frequenciesHz;
        for (int row = 0, at = 0; row < rows; row++)
        {
            // A row with no frequency is flagged elsewhere.
            var hertz = double.IsFinite(frequencies[row]) ? frequencies[row] : grid[0];
            if (hertz < grid[0] * (1 - EdgeTolerance) || hertz > grid[^1] * (1 + EdgeTolerance))
                return row;
            hertz = Math.Clamp(hertz, grid[0], grid[^1]);
            if (at + 1 < grid.Length && hertz >= grid[at + 1])
                at++;
            if (hertz < grid[at] || (at + 1 < grid.Length && hertz >= grid[at + 1]))
                at = Array.BinarySearch(grid, hertz) switch { >= 0 and var exact => exact, var next => ~next - 1 };
            (below[row], weights[row]) = (at, hertz == grid[at] ? 0 : (hertz - grid[at]) / (grid[at + 1] - grid[at]));
        }

        return -1;
    }
}
