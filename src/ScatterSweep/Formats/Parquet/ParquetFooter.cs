using System.Reflection;
using Parquet;
using Parquet.Meta;
using ScatterSweep.Tables;
using PhysicalType = Parquet.Meta.Type;

namespace ScatterSweep.Formats.Parquet;

/// <summary>
/// The footer that a Parquet.Net writer is building. The library keeps it private, but only through it can row groups be
/// encoded in parallel, statistics that a NaN spoiled be withdrawn, and a carried column keep its exact logical type.
/// </summary>
internal static class ParquetFooter
{
    private const BindingFlags Private = BindingFlags.Instance | BindingFlags.NonPublic;

    private static readonly FieldInfo Footer = typeof(ParquetWriter).GetField("_footer", Private)!;
    private static readonly FieldInfo FileMeta = Footer.FieldType.GetField("_fileMeta", Private)!;

    public static FileMetaData Of(ParquetWriter writer) => (FileMetaData)FileMeta.GetValue(Footer.GetValue(writer))!;

    public static SchemaElement Describe(Field field)
    {
        var type = field.Type;
        var unit = type.Scale switch { 3 => new TimeUnit { MILLIS = new() }, 6 => new TimeUnit { MICROS = new() }, _ => new TimeUnit { NANOS = new() } };
        var element = new SchemaElement
        {
            Name = field.Name,
            RepetitionType = field.IsNullable ? FieldRepetitionType.OPTIONAL : FieldRepetitionType.REQUIRED,
            TypeLength = type.Meaning switch { Meaning.Uuid => 16, Meaning.Interval => 12, _ => null },
            Precision = type.Meaning == Meaning.Decimal ? type.Size : null,
            Scale = type.Meaning == Meaning.Decimal ? type.Scale : null,
        };
        element.Type = type.Storage switch
        {
            Storage.Double => PhysicalType.DOUBLE,
            Storage.Single => PhysicalType.FLOAT,
            Storage.Int32 => PhysicalType.INT32,
            Storage.Int64 => PhysicalType.INT64,
            Storage.Boolean => PhysicalType.BOOLEAN,
            _ => element.TypeLength is null ? PhysicalType.BYTE_ARRAY : PhysicalType.FIXED_LEN_BYTE_ARRAY,
        };
        (element.LogicalType, element.ConvertedType) = type.Meaning switch
        {
            Meaning.Signed or Meaning.Unsigned => (
                new LogicalType { INTEGER = new() { BitWidth = (sbyte)type.Size, IsSigned = type.Meaning == Meaning.Signed } },
                (type.Meaning == Meaning.Signed ? ConvertedType.INT_8 : ConvertedType.UINT_8) + BitOperations.Log2((uint)type.Size / 8)),
            Meaning.Decimal => (new LogicalType { DECIMAL = new() { Precision = type.Size, Scale = type.Scale } }, ConvertedType.DECIMAL),
            Meaning.Date => (new LogicalType { DATE = new() }, ConvertedType.DATE),
            Meaning.Time => (new LogicalType { TIME = new() { Unit = unit, IsAdjustedToUTC = type.IsUtc } }, null),
            Meaning.Timestamp => (new LogicalType { TIMESTAMP = new() { Unit = unit, IsAdjustedToUTC = type.IsUtc } }, null),
            Meaning.Json => (new LogicalType { JSON = new() }, ConvertedType.JSON),
            Meaning.Uuid => (new LogicalType { UUID = new() }, null),
            Meaning.Interval => (null, ConvertedType.INTERVAL),
            _ when type.Storage == Storage.Text => (new LogicalType { STRING = new() }, ConvertedType.UTF8),
            _ => ((LogicalType?)null, (ConvertedType?)null),
        };
        return element;
    }
}
