import { open } from './router';
import { languages, translate } from './translate';

test("Vite's import.meta.glob loads a page, and leaves out drafts", async () => {
  expect(await open('home')).toBe('Home');
  expect(open('_draft')).toBeUndefined();
});

test("webpack's require.context lists and loads the locales", () => {
  expect(languages).toEqual(['de', 'en']);
  expect(translate('de', 'hello')).toBe('Hallo');
  expect(() => translate('fr', 'hello')).toThrow("Cannot find module './fr.json'");
});
