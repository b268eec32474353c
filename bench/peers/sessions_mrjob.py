"""examples/sessions.ts in mrjob. Records travel as raw text, which is quicker than its default of JSON."""
from mrjob.job import MRJob
from mrjob.protocol import RawProtocol


class Sessions(MRJob):
    INTERNAL_PROTOCOL = OUTPUT_PROTOCOL = RawProtocol

    def mapper(self, _, line):
        # Only the last column is ever quoted.
        time, address, _ = line.split(",", 2)
        if time != "time":
            yield address, time

    def reducer(self, address, values):
        times = sorted(map(int, values))
        start, end, pages = times[0], times[0], 0
        for time in times:
            if time - end > 1800:
                yield address, f"{start}\t{end}\t{pages}"
                start, pages = time, 0
            end = time
            pages += 1
        yield address, f"{start}\t{end}\t{pages}"


if __name__ == "__main__":
    Sessions.run()
