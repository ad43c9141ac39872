namespace ScatterSweep.Kernels;

/// <summary>
/// Evaluates scalar formulas: a circuit, a load's reflection, a value in dB. Each instruction in the integer table is
/// an opcode, a result slot, an operand count and the operands' slots.
/// </summary>
/// <param name="Start">Where the instructions start.</param>
/// <param name="End">Where they end.</param>
internal readonly record struct TapeKernel(int Start, int End) : ITileKernel
{
    [MethodImpl(Hot)]
    public void Run<T, TM>(TM m)
        where T : unmanaged, ILane<T>
        where TM : struct, IMemory<T, TM>
    {
        for (var at = Start; at < End; at += 3 + m.Integer(at + 2))
        {
            switch ((Opcode)m.Integer(at))
            {
                case Opcode.Copy: Tape<T, TM>.Each<Copy>(m, at); break;
                case Opcode.Add: Tape<T, TM>.Each<Add>(m, at); break;
                case Opcode.Subtract: Tape<T, TM>.Each<Subtract>(m, at); break;
                case Opcode.Multiply: Tape<T, TM>.Each<Multiply>(m, at); break;
                case Opcode.Divide: Tape<T, TM>.Each<Divide>(m, at); break;
                case Opcode.Sqrt: Tape<T, TM>.Each<Sqrt>(m, at); break;
                case Opcode.Max: Tape<T, TM>.Each<Max>(m, at); break;
                case Opcode.Log: Tape<T, TM>.Each<Log>(m, at); break;
                case Opcode.Exp: Tape<T, TM>.Each<Exp>(m, at); break;
                case Opcode.MagnitudeSquared: Tape<T, TM>.Each<MagnitudeSquared>(m, at); break;
                case Opcode.Phase: Tape<T, TM>.Each<Phase>(m, at); break;
                case Opcode.IfLess: Tape<T, TM>.IfLess(m, at); break;
                case Opcode.Turn: Tape<T, TM>.Turn(m, at); break;
                case Opcode.Product: Tape<T, TM>.Product(m, at); break;
                case Opcode.MinusProduct: Tape<T, TM>.Accumulate(m, at, subtract: true); break;
                case Opcode.PlusProduct: Tape<T, TM>.Accumulate(m, at, subtract: false); break;
                default: Pivot.Invert<T, TM>(m, at); break;
            }
        }
    }
}
