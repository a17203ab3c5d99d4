// Reads an HTML report without a browser.

export function dataOfPage(html: string) {
  return JSON.parse(/<script type="application\/json" id="data">(.*?)<\/script>/s.exec(html)![1]);
}
