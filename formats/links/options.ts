import { flag, type Option } from '../../lib/options.ts';
import { readingOptions } from '../input/read-text.ts';

const site: Option<string> = {
  describe:
    'Where the input folder is published, such as https://example.org/docs/ or /docs/. Links to there count too',
  placeholder: 'URL',
  wanted: 'an address such as https://example.org/docs/, or a path such as /docs/',
  parse: (text) => (/^(https?:\/\/[^/]|\/(?!\/))/i.test(text) && URL.canParse(text, 'http://host') ? text : undefined),
};

export const linkOptions = { site, ...readingOptions };

export const deadOption = { dead: flag('Write the links that lead to no input file instead, as source TAB path') };
