import * as icons from './icons/*.svg';

for (const [name, src] of Object.entries(icons)) {
  const figure = document.createElement('figure');
  figure.append(
    Object.assign(document.createElement('img'), { src, alt: '' }),
    Object.assign(document.createElement('figcaption'), { textContent: name }),
  );
  document.querySelector('main').append(figure);
}
