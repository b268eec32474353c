// Published lists, mended so that each holds its language's articles, pronouns, prepositions, conjunctions and
// auxiliary verbs, and no word that is mostly a noun or says what a text is about.
import { stopwords as ar } from '@orama/stopwords/arabic';
import { stopwords as da } from '@orama/stopwords/danish';
import { stopwords as nl } from '@orama/stopwords/dutch';
import { stopwords as en } from '@orama/stopwords/english';
import { stopwords as fi } from '@orama/stopwords/finnish';
import { stopwords as fr } from '@orama/stopwords/french';
import { stopwords as de } from '@orama/stopwords/german';
import { stopwords as hu } from '@orama/stopwords/hungarian';
import { stopwords as it } from '@orama/stopwords/italian';
import { stopwords as no } from '@orama/stopwords/norwegian';
import { stopwords as pt } from '@orama/stopwords/portuguese';
import { stopwords as ro } from '@orama/stopwords/romanian';
import { stopwords as ru } from '@orama/stopwords/russian';
import { stopwords as sv } from '@orama/stopwords/swedish';
import { spa as es, tur as tr } from 'stopword/dist/stopword.esm.mjs';
import type { LanguageCode } from '../languages.ts';

const wordsOf = (text: string) => text.match(/\S+/g) ?? [];

function mended(published: string[], { drop = '', add = '' }): string[] {
  const dropped = new Set(wordsOf(drop));
  return [...new Set([...published.filter((word) => !dropped.has(word)), ...wordsOf(add)])];
}

/** Each word, and its other spelling if it has one. */
function alsoSpelt(words: string[], respell: (word: string) => string): string[] {
  return [...new Set([...words, ...words.map(respell)])];
}

/** Each stem with each ending. */
function inflected(stems: string, endings: string): string {
  return wordsOf(stems)
    .flatMap((stem) => wordsOf(endings).map((ending) => stem + ending))
    .join(' ');
}

// The entries with vowel marks are mostly old exclamations, which without their marks are nouns: عدس, ظل, رب.
const arabic = () =>
  mended(
    ar.filter((word) => /^[ء-غف-ي]+$/.test(word)),
    {
      drop: `أب أم أخ أخذ أجل أجمع أضحى أقبل أنشأ ابتدأ اثر اجل احد استحال اطار اعادة اعلنت اكد الاخيرة الاول الاولى الثاني
      الثانية الذاتي السابق الف الماضي المقبل الوقت اليوم امام انبرى انقلب اول ايار ايام باسم برس بن جعل جلل جير حار حم
      ذيت راح رجع زيارة سبحان سنة سنوات شبه شخصا شرع صباح صفر طاق عاد عام عاما عامة عدد علق عوض عين قال قام قوة كرب كلم
      لعمر لقاء للامم لوكالة مايو مساء معاذ مليار مليون نفس نهاية واضاف واضافت واكد واوضح وقال وقالت وقف يوم`,
      add: `هؤلاء هذان هذين هاتان هاتين ليس ليست ليسوا لست لسنا لعل ليت كأن لأن إلا إما إنما أيضا الآن أمام تحت فوق وراء فقط
      جدا كلما عما لذا لذلك لهذا بهذا بهذه بذلك بينما لقد فقد فإن بأن كانوا كنت كنا تكون أكون نكون يكونون إلي لدي معي عني مني
      ${inflected('ل ب في من عن مع علي إلي لدي عند بين أن إن لأن لكن', 'ه ها هم هما هن ك كم')}
      ل ك بدون أثناء لهذه ربما فينا منا عنا معنا علينا إلينا لدينا عندنا بيننا أننا إننا أنني إنني
      ${inflected('و', 'أن إن على إلى عن مع ما لن لكن هذا هذه ذلك هم الذي التي الذين بعد قبل بين كل ليس عندما')}`,
    },
  );

const spanish = () =>
  mended(es, {
    add: `unas unos e u ante bajo entre hacia mediante según tras pues aunque sino si mientras tan tanto así aquí ahí allí aún aun
    tampoco menos cómo cuándo dónde cuál cuáles quién quiénes cuales quienes cuánto cuánta cuántos cuántas
    yo ello ellos ellas usted ustedes vos os les nosotros nosotras vosotros vosotras conmigo contigo mis tus
    este esta esto estos estas esa esos esas aquel aquella aquello aquellos aquellas éste ésta ése ésa
    algo alguien nada nadie cada algún ningún cualquier ambos ambas varios varias
    ${inflected('mí tuy suy nuestr vuestr cuy otr tod much poc mism algun ningun', 'o a os as')}
    ser soy eres es somos sois son era eras éramos erais eran fui fuiste fue fuimos fuisteis fueron sido siendo
    sea seas seamos seáis sean fuera fueras fuéramos fueran fuese fuesen
    estar estoy estás está estamos estáis están estaba estabas estábamos estabais estaban estando
    esté estés estemos estéis estén
    haber he has ha hay hemos habéis han habido habiendo haya hayas hayamos hayáis hayan
    tener tengo tienes tiene tenemos tenéis tienen tenido teniendo tenga tengas tengamos tengáis tengan
    ${inflected('hab ten ser estar habr tendr', 'ía ías íamos íais ían')}
    ${inflected('ser estar habr tendr', 'é ás á emos éis án')}
    ${inflected('estuv hub tuv', 'e iste o imos isteis ieron iera ieras iéramos ieran iese iesen')}
    puede pueden podría podrían pudo debe deben solo sólo antes después dentro demasiado`,
  });

const hungarian = () =>
  mended(hu, {
    drop: `amelybol bal balra búcsú cikk cikkek cikkeket elmondta fél halló hát hátulsó hét hurrá ide-оda ison jó jólesik jövőre
    keressünk kész köszönöm lehetőség megcsinál megcsinálnak nagy nagyobb napot ok pár semmiség stb. szerbusz szervusz szíves
    szíveskedjék urak uram urat viszlát viszontlátásra éljen év évben éve évek éves évi évvel új újabb úr`,
    add: 'amelyből amelyben amelyre akit akinek amiért ahonnan ahová nincsenek sincs fog fognak ugyan stb esetén ugyanaz',
  });

const romanian = () =>
  mended(
    ro.map((word) => word.replaceAll('ş', 'ș').replaceAll('ţ', 'ț').replace(/-$/, '')),
    {
      drop: `acord bucur bună caut dată fata frumos grație halbă mulțumesc nevoie nimeri noroc pic rog spate timp vreme zi zice știu`,
      add: `a o e s l i n m v într niciun nicio fost fiind era erau eram aveau avut vor va vom veți ar aceeași același acestui acestei
      acestor acesteia acestuia acestora cea cei cele celor celui celei cărora căruia căreia alt altă alți alte despre decât doar
      însă ci atât atunci așa foarte își trebuie numai multe`,
    },
  );

/** A task makes only the list that it needs. */
const LISTS: Record<LanguageCode, () => string[]> = {
  // Hamza on a first alef is often left out. Without it, امام is also the imam.
  ar: () => alsoSpelt(arabic(), (word) => word.replace(/^[أإ](?!مام$)/, 'ا')),
  da: () =>
    mended(da, {
      add: `kan må så hvem hvilken hvilket hvilke hvordan hvorfor hvornår fordi mens ved uden mellem gennem før siden både kun
      nogen ingen intet hver andet andre dit dine vores jeres dens dets blevet bør burde samme allerede inden mere flere`,
    }),
  de: () =>
    mended(de, {
      drop: 'weg anderr unse unsem unsen unses',
      add: `dass unsere unserem unseren unserer unseres beim ans aufs seit außer ausser gegenüber wegen trotz sowie obwohl bevor nachdem
      wer wen wem wessen wann warum deren denen seid wart sei wäre wären hast habt hattest hätte hätten gehabt wurde wurden worden
      werdet kannst könnt konnte konnten könnten müssen musst müsst mussten sollen sollten willst wollten darf dürfen
      schon jemand niemand dabei dafür daher darauf darin darüber davon deshalb jedoch falls statt
      außerhalb innerhalb bereits mehr`,
    }),
  // The English and French lists lack only these forms of words that they otherwise hold.
  en: () => [...en, 'a'],
  es: spanish,
  fi: () =>
    mended(fi, {
      add: `myös vain jo vielä kuitenkin eli joten jotta kuten miten milloin kuinka ennen jälkeen ilman kautta eikä ettei
      joku jokin kaikki ollaan oleva olevan älä liian varten pois sama`,
    }),
  fr: () => [...fr, 'a', 'elles'],
  hu: hungarian,
  it: () =>
    mended(it, {
      drop: 'faccia',
      add: `fra senza sopra sotto dopo essere avere stare fa esso essa essi esse egli me te sé ce ve ciò quel quei quegli quali qual
      ogni tutta tutte qualche altro altra altri altre molto né oppure però quando mentre poiché quindi così già qui lì può po
      solo durante nessun nessuno nessuna stata viene deve troppo`,
    }),
  nl: () =>
    mended(nl, {
      drop: 'wezen',
      add: `we jij jou jouw jullie hen onze wij welk welke waar waarom wanneer tussen sinds tijdens achter boven elk elke ieder alle
      hebt hadden gehad bent word werden geworden zullen zult zouden kunt konden moeten moest wel terwijl zoals
      alleen indien toe hetzelfde mag`,
    }),
  no: () =>
    mended(no, {
      add: 'mens under gjennom hos dine våre vårt hvilket hvert alt annen annet andre må bør allerede mer flere',
    }),
  pt: () =>
    mended(pt, {
      drop: 'tém',
      add: `é és têm tens ser estar ter haver sido tido sendo tendo estás havia haviam uns umas vós mim ti si sobre sob após contra
      desde perante porque pois porém embora onde quais cujo cuja cada outro outra outros outras
      ${inflected('tod', 'o a os as')} tudo nada nenhum nenhuma pode deve antes apenas algum alguma alguns algumas
      ${inflected('dest nest dess ness daquel naquel nel', 'e a es as')} disso disto nisso nisto`,
    }),
  // With the cedilla too, which stood for the comma below until fonts had that.
  ro: () => alsoSpelt(romanian(), (word) => word.replaceAll('ș', 'ş').replaceAll('ț', 'ţ')),
  // With е for ё too, as most print has it.
  ru: () =>
    alsoSpelt(
      mended(ru, {
        drop: 'человек жизнь говорил сказал сказала сказать кажется хорошо лучше',
        add: `это оно её неё ещё всё нём чём своём моём своё моё этих этим этими этому та те той тех такая такие такое также ко обо
        нам нами вами ими мной тобой нему ними себе тебе весь вся всем всей будут буду будем очень однако либо
        вместо слишком является
        ${inflected('котор', 'ый ая ое ые ого ой ому ым ом ую ых ыми')}
        ${inflected('сво мо тво', 'й я и его ей ему им их ю')} ${inflected('наш ваш', 'а е и его ей ему им их у')} наш ваш`,
      }),
      (word) => word.replaceAll('ё', 'е'),
    ),
  sv: () =>
    mended(sv, {
      drop: 'sitta',
      add: `sitt ska skall också även bara både eftersom medan genom hos före innan utom inget inga varken måste haft andra
      annan annat in bort endast huruvida redan mer utanför`,
    }),
  tr: () =>
    mended(
      // Some entries were once read in the wrong encoding.
      tr.filter((word) => !word.includes('đ')),
      {
        drop: 'yüz iyi onlari',
        add: `mi midir mıdır misin mısın meğer sana size bunlara bunlardan onlara şunlar şunun önce kendine kendileri idi imiş
        değildir vardır yok orada şurada içinde üzerine üzerinde yalnızca aynı`,
      },
    ),
};

export function stopWordsOf(language: LanguageCode): string[] {
  return LISTS[language]();
}
