// The visits from each network. A Python script, which is shipped to the tasks, finds the network of an address.
//   millrace run examples/networks.ts data/visits.csv
import { table } from 'millrace';

export default table()
  .map((visit) => visit.address)
  .pipe('python3 network.py')
  .countBy((network) => network);
