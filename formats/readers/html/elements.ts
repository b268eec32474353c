// How a browser shows each element, as far as it matters to the words.

export function namesIn(list: string): Set<string> {
  return new Set(list.trim().split(/\s+/));
}

export const BLOCKS = namesIn(`
  address article aside blockquote body caption center dd details dialog dir div dl dt fieldset figcaption figure footer
  form frameset h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li listing main menu nav ol p plaintext pre search
  section summary table tbody textarea tfoot thead title tr ul xmp`);

/** Boxes of their own within a line. */
export const BOXES = namesIn(`
  audio br button canvas embed iframe img input label math meter mi mn mo mtext object optgroup option progress q select
  svg td text th video`);

export const INLINE = namesIn(`
  a abbr acronym b bdi bdo big cite code del dfn em font i ins kbd mark nobr s samp small span strike strong sub sup tt
  u var wbr`);

export const PREFORMATTED = namesIn('listing plaintext pre textarea xmp');

/** Readings above ruby text are shown, but would stand in the middle of their word. */
export const UNSEEN = namesIn(`
  annotation annotation-xml audio datalist iframe noembed noframes noscript rp rt script style template video`);

export const UNSEEN_IN_SVG = namesIn('desc metadata title');

export const VOID = namesIn('area base basefont br col embed frame hr img input link meta param source track wbr');

/** The start tags that end an element whose end tag may be left out. */
export const ENDED_BY = new Map([
  ['p', BLOCKS],
  ['li', namesIn('li')],
  ['option', namesIn('option optgroup')],
  ['tr', namesIn('tr tbody tfoot')],
  ...['dd', 'dt'].map((name) => [name, namesIn('dd dt')] as const),
  ...['rp', 'rt'].map((name) => [name, namesIn('rb rp rt')] as const),
  ...['td', 'th'].map((name) => [name, namesIn('td th tr tbody tfoot')] as const),
  ...['thead', 'tbody'].map((name) => [name, namesIn('tbody tfoot')] as const),
]);

/** Within these, such start tags belong to an inner list or table. */
export const CONTAINERS = ['dl', 'ol', 'table', 'ul'];
