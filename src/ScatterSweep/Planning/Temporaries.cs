namespace ScatterSweep.Planning;

/// <summary>
/// The results of per-row instructions. Most are read only by the next few, so they get provisional numbers at first, and
/// in the end share a few slots. That keeps a circuit's working set small enough for many bundles to fit the cache.
/// </summary>
internal sealed class Temporaries(Func<int, int> allocate)
{
    // Provisional slots lie above all real ones, two to a result.
    private const int First = 1 << 28;

    private readonly List<(int Size, int? Slot)> _results = [];

    public int Add(int size)
    {
        _results.Add((size, null));
        return First + (2 * (_results.Count - 1));
    }

    /// <summary>Gives a result a slot of its own for good, because a kernel or an output will read it.</summary>
    public int Pin(int slot)
    {
        if (slot < First)
            return slot;
        var (size, own) = _results[Result(slot)];
        _results[Result(slot)] = (size, own ??= allocate(size));
        return own.Value + (slot % 2);
    }

    /// <summary>Rewrites the instructions, which start at the given places in order, so that a slot is reused once its last reader has run.</summary>
    /// <returns><see cref="KernelProgram.LastReaders"/>.</returns>
    public Dictionary<int, int> Resolve(List<int> table, List<int> instructions)
    {
        var lastReader = new int[_results.Count];
        foreach (var at in instructions)
            for (var operand = at + 3; operand < at + 3 + table[at + 2]; operand++)
                if (table[operand] >= First)
                    lastReader[Result(table[operand])] = operand;

        List<int>[] free = [[], [], []];
        var lastReaders = new Dictionary<int, int>();
        var shared = new bool[_results.Count];
        foreach (var at in instructions)
        {
            // The result is placed before the operands are freed: a pivot looks at its operands again after it has written.
            if (table[at + 1] >= First && _results[Result(table[at + 1])] is (var size, null))
            {
                shared[Result(table[at + 1])] = true;
                lastReaders[at] = lastReader[Result(table[at + 1])];
                if (free[size] is [.., var spare])
                {
                    _results[Result(table[at + 1])] = (size, spare);
                    free[size].RemoveAt(free[size].Count - 1);
                }
            }

            table[at + 1] = Pin(table[at + 1]);
            for (var operand = at + 3; operand < at + 3 + table[at + 2]; operand++)
            {
                var slot = table[operand];
                table[operand] = Pin(slot);
                if (slot >= First && shared[Result(slot)] && lastReader[Result(slot)] == operand)
                    free[_results[Result(slot)].Size].Add(table[operand] - (slot % 2));
            }
        }

        return lastReaders;
    }

    private static int Result(int slot) => (slot - First) / 2;
}
