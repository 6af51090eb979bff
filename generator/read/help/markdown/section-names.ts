// The headings of Markdown help in English, German, French, Spanish, Italian, Portuguese, Dutch, Swedish, Polish,
// Czech, Turkish, Russian, Ukrainian, Arabic, Hebrew, Japanese, Chinese and Korean. The translations are a model's.

const TITLES = {
  synopsis:
    'synopsis|übersicht|zusammenfassung|kurzbeschreibung|résumé|sinopsis|resumen|sinossi|riepilogo|sinopse|resumo|samenvatting|overzicht|sammanfattning|översikt|streszczenie|podsumowanie|synopse|souhrn|přehled|özet|краткое описание|обзор|синопсис|краткий обзор|короткий опис|огляд|ملخص|الملخص|موجز|תקציר|概要|摘要|简介|簡介|개요|시놉시스|요약',
  syntax:
    'syntax|syntaxe|sintaxis|sintassi|sintaxe|syntaxis|składnia|söz dizimi|sözdizimi|синтаксис|بناء الجملة|الصيغة|תחביר|構文|语法|語法|구문',
  aliases:
    'aliases|aliase|alias|aliassen|aliasy|diğer adlar|псевдонимы|псевдоніми|الأسماء المستعارة|כינויים|エイリアス|别名|別名|별칭',
  description:
    'description|beschreibung|descripción|descrizione|descrição|beschrijving|beskrivning|opis|popis|açıklama|описание|опис|الوصف|وصف|תיאור|説明|说明|說明|描述|설명',
  examples:
    'examples?|beispiele?|exemples?|ejemplos?|esempio?|exemplos?|voorbeeld(?:en)?|exempel|przykłady?|příklady?|örnek(?:ler)?|примеры?|приклади?|أمثلة|الأمثلة|مثال|דוגמאות|דוגמה|例|使用例|示例|範例|예제|예시|예',
  parameters:
    'parameters|parameter|paramètres|parámetros|parametri|parâmetros|parametrar|parametry|parametreler|параметры|параметри|المعلمات|معلمات|المعاملات|פרמטרים|パラメーター?|参数|參數|매개 ?변수',
  inputs:
    'inputs|eingaben?|entrées?|entradas?|input|invoer|invoerwaarden|indata|dane wejściowe|vstupy|girişler|girdiler|входные данные|вхідні дані|المدخلات|الإدخالات|קלט|入力|输入|輸入|입력',
  outputs:
    'outputs|ausgaben?|sorties?|salidas?|saídas?|uitvoer|uitvoerwaarden|utdata|dane wyjściowe|výstupy|çıkışlar|çıktılar|выходные данные|вихідні дані|المخرجات|פלט|出力|输出|輸出|출력',
  notes:
    'notes|hinweise|anmerkungen|remarques|notas|observações|notities|opmerkingen|kommentarer|anteckningar|uwagi|poznámky|notlar|примечания|заметки|примітки|ملاحظات|الملاحظات|הערות|注|メモ|注意|备注|備註|注释|附註|참고|메모',
  'related links':
    'related links|verwandte links|ähnliche themen|weiterführende links|liens (?:connexes|associés)|(?:vínculos|enlaces|links) relacionados|collegamenti correlati|verwante koppelingen|gerelateerde (?:links|koppelingen)|relaterade länkar|(?:linki|łącza) (?:pokrewne|powiązane)|powiązane linki|související odkazy|[iİ]lgili bağlantılar|связанные ссылки|ссылки по теме|пов.язані посилання|(?:روابط|ارتباطات) ذات صلة|קישורים קשורים|関連リンク|相关链接|相關連結|관련 링크',
};

export type SectionName = keyof typeof TITLES;

/** A title without letter case and accents, which capitals often lack: `RESUME` for `Résumé`. */
const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replaceAll('ı', 'i');

const PATTERNS = Object.entries(TITLES).map(
  ([name, titles]) => [name as SectionName, new RegExp(`^(?:${plain(titles)}) ?[:：]?$`)] as const,
);
/** English help uses these words for headings of its own. */
const ALSO_ENGLISH = /^(alias|input|resume)\b/;
const EXAMPLE_NUMBER = new RegExp(`^[-\\s]*(?:example\\b|(?:${plain(TITLES.examples)}) ?[#№]?\\d+)`);
const LONGEST_TITLE = 60;

/** The section of PlatyPS that a heading names; undefined for any other heading. */
export function sectionNamed(title: string): SectionName | undefined {
  const words = plain(title.slice(0, LONGEST_TITLE));
  if (ALSO_ENGLISH.test(words) && /^(Alias|Input|Resume)\b/.test(title)) return undefined;
  return PATTERNS.find(([, pattern]) => pattern.test(words))?.[0];
}

/** `Example 1`, `--- EXAMPLE ---` or `Beispiel 2: …`. */
export const isExampleTitle = (title: string): boolean => EXAMPLE_NUMBER.test(plain(title.slice(0, 2 * LONGEST_TITLE)));

/** A title without its `Beispiel 2:`, since a page numbers the examples itself. */
export const withoutExampleNumber = (title: string): string =>
  isExampleTitle(title) && !/^[-\s]*example/i.test(title) ? title.replace(/^\D*\d+\s*[-–:：.]?\s*/, '') : title;

/** Whether a text has the heading of a synopsis or of the syntax. */
export const hasHelpSections = (body: string): boolean =>
  body
    .matchAll(/^ {0,3}##[ \t]+(.+)/gm)
    .some(([, title = '']) => /^(synopsis|syntax)\b/i.test(title) || /^syn/.test(sectionNamed(title.trim()) ?? ''));
