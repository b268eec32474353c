// What hyperlinks-mapper tells targets-reducer. Sorted, the best file for a path stands before the links to that path.

/** Stands where a file has its order of preference, and sorts after every digit. */
export const LINK_MARK = 'link';

export const LINK_LINES = `path TAB order TAB id for a page that answers to the path (any other file gives no id), and path TAB ${LINK_MARK} TAB source`;
