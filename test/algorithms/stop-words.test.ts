// Each list against sentences of its language. What a sentence is about stands in brackets, and only that must be left.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LANGUAGES } from '../../algorithms/text/languages.ts';
import { WORD_RULES } from '../../algorithms/text/word-options.ts';
import { createAnalyzer, loadAnalyzer } from '../../algorithms/text/words.ts';

const SENTENCES = {
  ar: `[ذهب الأب] إلى [السوق] مع [أخيه] لأنه لم [يجد] ما [يريد]. هؤلاء ليسوا من هنا، ولكن لديهم [زيارة] كل [يوم].
    كانت [قوة العين] فِي [نهاية] هذا [الوقت] أكثر مما كان قبل [سنة]. هل أنت [أم] أو [أخ]؟ ايضا بعد [صباح] بين [عدس] و [ظل]`,
  da: `Hvem kan [huske], hvorfor [manden] ikke har [arbejde]? Det er, fordi vores [by] kun [ligger] ved [havet].
    Hun må [vente] uden sin [bil], mens de andre [børn] er hos [lægen].`,
  de: `Wir [wissen], dass unsere [Kinder] seit einem [Jahr] auf dem [Weg] zur [Schule] sind. Wer hat das [Haus gebaut], und warum
    wurde es [verkauft]? AUSSER ihm wäre niemand beim [Arzt] gewesen, obwohl die [Zeit] schon [knapp] war.`,
  en: 'The [work] of a [man] is not what he has [done] with his [life], and they were there before us.',
  es: `El [trabajo] y el [empleo] son lo que más [preocupa] al [país]. Según ellos, el [Estado] no tiene [tiempo] para un [acuerdo].
    ¿Dónde estás? Estuvimos aquí unos [días], aunque nadie nos había [dicho] la [verdad] sobre el [valor] de esas [cosas].
    Ésta fue su [manera] de [dar sentido] a cada [momento], pero usted podría haber sido [parte] del [ejemplo].`,
  fi: `Hän on myös [opettaja], mutta ei vielä [tiedä], miten [työ] ja [elämä sopivat] niille, jotka ovat ilman [kotia].
    Kaikki [lapset] olivat jo [koulussa], kun me [tulimme].`,
  fr: "Elles ont [vu] l'[eau] de la [rivière], et il a [dit] qu'elle était dans le [jardin] avec nous.",
  hu: `Ez a [cikk] arról [szól], hogy az [év] végén nincs [lehetőség] a [munkára]. Az [úr], akinek nem volt [háza], egy [hét] után
    is ott [maradt], mert ő sem [tudta], mi az [ok].`,
  it: `La [faccia] dell'[uomo] è senza [colore], perché non può essere a [casa] con gli altri. Quando lo [Stato] ha [bisogno] di
    [lavoro], ogni [anno] fra noi c'è chi ne [parla] un po' di più.`,
  nl: `Wij hebben onze [kinderen] niet [gezien], terwijl jullie tussen de [huizen] waren. Waarom werden alle [mensen] sinds dat
    [jaar] door een [wezen gevolgd]? Jij bent wel op [tijd].`,
  no: `Hun må [gå] gjennom [skogen] mens de andre er på [arbeid]. Hvorfor har ikke våre [barn] noe [sted] å være under [krigen]?
    Eg [veit] ikkje kva dei [meiner].`,
  pt: `A [vida] é o que eles têm, porque o [trabalho] não [chega]. Todos os [dias] havia uns [homens] nesta [casa], onde o [estado]
    do [tempo] era tudo sobre o que se [falava].`,
  ro: `Și ea a fost într-o [zi] la [școală], dar nu își [amintește] despre ce [vreme] era [vorba]. Aceşti [oameni] şi [fata] lor
    au [nevoie] de [timp] și de [noroc], însă vor fi aici până atunci.`,
  ru: `Это [жизнь], которую [человек] ещё не [видел]. Её [работа] также была для нас очень [важна], но всё это еще будет
    в своём [доме]. Те, кто с нами, [знают] об этих [людях].`,
  sv: `Hon ska också [sitta] i sitt [hus], eftersom de andra bara har [tid] före [arbetet]. Vi måste [gå] genom [staden] medan
    inget [barn] är där.`,
  tr: `Bu [çocuk] İÇİN bir [yüz] ve [ışık] var mı? ONLARIN [evi] değil, ama sana göre [İstanbul] daha [iyi] mi? Şimdi ya da
    daha önce [zaman] yok, çünkü her şey [iş] ile [başlar].`,
};

for (const language of Object.keys(LANGUAGES)) {
  test(`--language ${language} drops the function words, and no others`, async () => {
    const sentences = SENTENCES[language];
    const { terms } = await loadAnalyzer({ language }, {});
    const { words } = await createAnalyzer({ language, stopWords: [], rules: WORD_RULES });
    assert.deepEqual(terms(sentences.replace(/[[\]]/g, '')), sentences.match(/\[.*?\]/g).flatMap(words));
  });
}
