using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using ScatterSweep.Tables;
using Field = ScatterSweep.Tables.Field;

namespace ScatterSweep.Formats.Parquet;

/// <summary>Parquet output, one row group for each batch.</summary>
internal sealed class ParquetFormat(Field[] fields, string compression, IReadOnlyDictionary<string, string> metadata) : TableFormat
{
    public override TableWriter Begin(Stream destination) => new Writer(destination, fields, new(fields, compression), metadata);

    private sealed class Writer(Stream destination, Field[] fields, RowGroupEncoder encoder, IReadOnlyDictionary<string, string> metadata) : TableWriter
    {
        private readonly List<RowGroup> _groups = [];

        // It writes the opening mark now and the footer at the end. Its schema is replaced then.
        private readonly ParquetWriter _file = ParquetWriter.CreateAsync(new ParquetSchema(new DataField<int>("_")), destination).GetAwaiter().GetResult();

        public override Action Encode(Batch batch, MemoryStream buffer, Arena arena)
        {
            if (batch.Rows == 0)
                return () => { };
            var group = encoder.Encode(batch, buffer, arena);
            return () =>
            {
                foreach (var chunk in group.Columns)
                    chunk.FileOffset = chunk.MetaData!.DataPageOffset += destination.Position;
                _groups.Add(group);
                destination.Write(buffer.GetBuffer(), 0, (int)buffer.Length);
            };
        }

        public override void Finish()
        {
            var footer = ParquetFooter.Of(_file);
            footer.Schema = [new() { Name = "schema", NumChildren = fields.Length }, .. fields.Select(ParquetFooter.Describe)];
            footer.ColumnOrders = [.. Enumerable.Repeat(new ColumnOrder { TYPEORDER = new() }, fields.Length)];
            footer.RowGroups = _groups;
            footer.NumRows = _groups.Sum(group => group.NumRows);
            _file.CustomMetadata = metadata;
            _file.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }
}
