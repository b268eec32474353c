// Each purchase with the name and town of its customer, from two CSV files.
//   millrace run examples/join.ts data/purchases.csv
import { table } from 'millrace';

export default table()
  .join(
    table('data/customers.csv'),
    (purchase) => purchase.customer,
    (customer) => customer.id,
  )
  .map(([purchase, customer]) => [purchase.id, customer.name, customer.town, purchase.item, purchase.price]);
