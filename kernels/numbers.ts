// Numbers as text, for records that are written field by field.
export { writeRecurring } from './common/shortest';
export { writeFallingKey } from './common/sortable';
