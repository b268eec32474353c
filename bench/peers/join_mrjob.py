"""examples/join.ts in mrjob. Each mapper holds the customers, which is quicker than a join in the reducers."""
import csv

from mrjob.job import MRJob
from mrjob.protocol import RawProtocol


class Join(MRJob):
    OUTPUT_PROTOCOL = RawProtocol

    def configure_args(self):
        super().configure_args()
        self.add_file_arg("--customers")

    def mapper_init(self):
        with open(self.options.customers, newline="") as file:
            self.customers = {key: f"{name}\t{town}" for key, name, town in csv.reader(file)}

    def mapper(self, _, line):
        key, customer, item, price = next(csv.reader([line])) if '"' in line else line.split(",")
        if customer in self.customers:
            yield key, f"{self.customers[customer]}\t{item}\t{price}"


if __name__ == "__main__":
    Join.run()
