# Writes the samples beside it, with pyarrow and DuckDB. ../../parquet.test.ts has the values.
import datetime
import decimal

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

ROWS = range(40)
rows = pa.table({
    'id': list(ROWS),
    'text': [None if n % 7 == 3 else f'mill "{n % 9}"\ncafé ' * (n % 4) for n in ROWS],
    'tags': [None if n % 5 == 4 else ['tea', None, 'jam'][:n % 5] for n in ROWS],
    'meta': [None if n % 6 == 5 else {'even': n % 2 == 0, 'grid': [[n], []][:n % 3]} for n in ROWS],
})


def write(name, table=rows, **options):
    pq.write_table(table, f'{name}.parquet', store_schema=False, write_statistics=False, **options)


write('pages', compression='none', row_group_size=25, data_page_size=40, write_batch_size=6, dictionary_pagesize_limit=60)
write('snappy', write_page_checksum=True)
for codec in ['gzip', 'brotli', 'zstd', 'lz4']:
    write(codec, compression=codec, data_page_version='2.0')
write('deltas', compression='none', use_dictionary=False, data_page_version='2.0', column_encoding={
    'id': 'DELTA_BINARY_PACKED', 'text': 'DELTA_BYTE_ARRAY', 'tags.list.element': 'DELTA_LENGTH_BYTE_ARRAY',
    'meta.grid.list.element.list.element': 'BYTE_STREAM_SPLIT'})
write('int96', pa.table({'at': [datetime.datetime(1969, 12, 31, 23, 59, 59, 250000)]}), use_deprecated_int96_timestamps=True)
write('types', pa.table({
    'long': [-2**63 + 1],
    'unsigned': pa.array([2**64 - 1], pa.uint64()),
    'price': pa.array([decimal.Decimal('-0.05')], pa.decimal128(30, 2)),
    'float': pa.array([0.1], pa.float32()),
    'nan': [float('nan')],
    'day': [datetime.date(2024, 2, 29)],
    'time': [datetime.time(1, 2, 3)],
    'at': pa.array([1_000_000_001], pa.timestamp('ns', 'UTC')),
    'bytes': ['café'.encode()],
    'image': [b'\xff\xd8'],
    'map': pa.array([[(1, 'a')]], pa.map_(pa.int32(), pa.string())),
}), compression='none')
write('long-row', pa.table({'texts': [['x' * 2**20] * 65]}), compression='brotli')
duckdb.sql("""copy (select (4294967295 - range)::uinteger n, '00000000-0000-4000-8000-00000000000a'::uuid u from range(3))
    to 'duckdb.parquet' (parquet_version v2, dictionary_size_limit 0)""")
